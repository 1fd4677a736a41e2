// Lookups: the constants that the arms would have written, worked out from the offset.
import { abs, isPowerOfTwo, log2 } from '../../../common/integers';
import { isFloatMode } from '../../../rtl/modes';
import type { Rtl } from '../../../runtime/rtl';
import { branch } from '../../emit/branches';
import type { Emitter } from '../../emit/emitter';
import { binary, extend, resize } from '../../emit/operations';
import type { DataItem } from '../../ir/program';
import { ZERO, bitsOf, bytesOf, constant, integerMode, plusConstant } from '../../ir/values';
import { sizeOf, type Cluster, type Constant, type Formula, type MemberTest } from '../plan/types';
import { bytesFor, loadConstant } from './constants';
import { branchOnBit, elementAt, modeFor } from './elements';

type Form<Name> = Extract<Formula, { form: Name }>;

function itemsOf(elements: readonly (Constant | undefined)[], size: number): DataItem[] {
  const bytes = new Uint8Array(elements.length * size);
  const items: DataItem[] = [];
  let written = 0;
  const flush = (end: number): void => {
    if (end > written) items.push({ kind: 'bytes', offset: written, bytes: bytes.subarray(written, end) });
  };
  elements.forEach((element, index) => {
    const offset = index * size;
    if (element?.symbol) {
      flush(offset);
      items.push({ kind: 'address', offset, of: element.symbol.fields[0] as string, addend: element.value });
      written = offset + size;
    } else if (element) bytesFor(element.value, bytes.subarray(offset, offset + size));
  });
  flush(bytes.length);
  return items;
}

export function addressOfArray(emitter: Emitter, elements: readonly (Constant | undefined)[], size: number): Rtl {
  const content = { size: elements.length * size, alignment: size, items: itemsOf(elements, size) };
  return emitter.copy(emitter.func.module.constantData(undefined, content), emitter.machine.wordMode);
}

export function fromArray(
  emitter: Emitter,
  { elements, size, isSigned }: Form<'array'>,
  offset: Rtl,
  mode: string,
): Rtl {
  const base = addressOfArray(emitter, elements, size);
  if (size === bytesOf(mode)) return emitter.copy(elementAt(emitter, base, offset, mode), mode);
  const element = elementAt(emitter, base, offset, integerMode(size));
  return extend(emitter, isSigned ? 'sign_extend' : 'zero_extend', element, element.mode, mode);
}

function fromProgression(emitter: Emitter, { first, step }: Form<'progression'>, offset: Rtl, mode: string): Rtl {
  const wide = modeFor(emitter, bitsOf(mode));
  const count = extend(emitter, 'zero_extend', offset, offset.mode, wide);
  const size = abs(step);
  const scaled = isPowerOfTwo(size)
    ? binary(emitter, 'ashift', wide, count, constant(log2(size)))
    : binary(emitter, 'mult', wide, count, constant(size, wide));
  return resize(
    emitter,
    binary(emitter, step < 0n ? 'minus' : 'plus', wide, constant(first, wide), scaled),
    wide,
    mode,
  );
}

function fromPacked(
  emitter: Emitter,
  { bits, width, bias }: Form<'packed'>,
  offset: Rtl,
  mode: string,
  size: number,
): Rtl {
  const wide = modeFor(emitter, Math.max(size * width, bitsOf(mode)));
  const count = extend(emitter, 'zero_extend', offset, offset.mode, wide);
  const shift = binary(emitter, 'ashift', wide, count, constant(Math.log2(width)));
  const shifted = binary(emitter, 'lshiftrt', wide, emitter.force(constant(bits, wide), wide), shift);
  const field = binary(emitter, 'and', wide, shifted, constant((1n << BigInt(width)) - 1n, wide));
  return resize(emitter, binary(emitter, 'plus', wide, field, constant(bias, wide)), wide, mode);
}

function fromConstant(emitter: Emitter, { symbol, value }: Constant, mode: string): Rtl {
  if (symbol) return plusConstant(symbol, value, mode);
  return isFloatMode(mode) ? loadConstant(emitter, value, mode) : constant(value, mode);
}

function valueBy(emitter: Emitter, formula: Formula, offset: Rtl, mode: string, size: number): Rtl {
  switch (formula.form) {
    case 'constant':
      return fromConstant(emitter, formula.constant, mode);
    case 'progression':
      return fromProgression(emitter, formula, offset, mode);
    case 'packed':
      return fromPacked(emitter, formula, offset, mode, size);
    case 'array':
      return fromArray(emitter, formula, offset, mode);
  }
}

function emitGuard(emitter: Emitter, guard: MemberTest, offset: Rtl, size: number): void {
  if (size <= bitsOf(emitter.machine.wordMode)) return branchOnBit(emitter, offset, size, guard);
  const elements = new Array<Constant | undefined>(size).fill(undefined);
  for (const member of guard.members) elements[member] = { value: 1n };
  const left = fromArray(emitter, { form: 'array', elements, size: 1, isSigned: false }, offset, offset.mode);
  branch(emitter, { code: 'ne', mode: offset.mode, left, right: ZERO }, guard.target, guard.probability);
}

export function emitLookup(emitter: Emitter, lookup: Extract<Cluster, { kind: 'lookup' }>, offset: Rtl): void {
  const { guard, columns, join } = lookup;
  const size = sizeOf(lookup);
  if (guard) emitGuard(emitter, guard, offset, size);
  // The offset may be the very variable that a column sets, so none is set until all are worked out.
  const values = columns.map(({ place: { mode }, formula }) =>
    emitter.copy(valueBy(emitter, formula, offset, mode, size), mode),
  );
  columns.forEach(({ place }, index) =>
    emitter.move(place.code === 'mem' ? emitter.addressable(place) : place, values[index]),
  );
  emitter.goto(join);
}
