// Addresses, the locations that places name, and assignment to them.
import type { Declaration, Expression, Store } from '../../c/tree';
import { alignmentOf, isScalar, sizeOf } from '../../c/types';
import { isPowerOfTwo, log2 } from '../../common/integers';
import { rtl } from '../../rtl/make';
import { operandOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { clearBlock, copyBlock, partOf } from '../emit/blocks';
import { binary } from '../emit/operations';
import { ZERO, constant, isRegister, isVolatile, memory, plusConstant, valueOf, withAlignment } from '../ir/values';
import type { Context } from './context';
import { operationMode } from './storage';

type Assignment = Extract<Expression, { kind: 'assign' }>;

/** A register, a symbol or a place in the frame, perhaps plus a constant; or a constant. */
export function addressOf(context: Context, pointer: Expression): Rtl {
  const { emitter, symbols } = context;
  const { wordMode } = emitter.machine;
  switch (pointer.kind) {
    case 'address':
      return operandOf(locationOf(context, pointer.place), 0);
    case 'label address':
      return rtl('label_ref', wordMode, symbols.blockOf(pointer.label).label);
    case 'convert':
      return pointer.operand.type.kind === 'pointer' ? addressOf(context, pointer.operand) : context.value(pointer);
    case 'offset': {
      // No call may come between the reading and the writing of `p += f()`.
      const early = pointer.pointer.kind === 'old value' ? undefined : addressOf(context, pointer.pointer);
      const distance = product(context, context.value(pointer.index), context.value(pointer.scale));
      const base = early ?? addressOf(context, pointer.pointer);

      if (distance.code === 'const_int') return plusConstant(base, valueOf(distance)!, wordMode);
      return binary(emitter, 'plus', wordMode, distance, emitter.force(base, wordMode));
    }
    default:
      return context.value(pointer);
  }
}

function product({ emitter }: Context, index: Rtl, scale: Rtl): Rtl {
  const { wordMode } = emitter.machine;
  const [count, size] = [valueOf(index), valueOf(scale)];
  if (count !== undefined && size !== undefined) return constant(count * size, wordMode);
  if (size === undefined || !isPowerOfTwo(size)) return binary(emitter, 'mult', wordMode, index, scale);
  return binary(emitter, 'ashift', wordMode, index, constant(log2(size)));
}

/** Of a place, or of any expression of a record or array type. See `Storage` for what a location is. */
export function locationOf(context: Context, expression: Expression): Rtl {
  const location = untypedLocationOf(context, expression);
  if (location.code !== 'mem') return location;
  const { type } = expression;
  if (type.kind === 'vector') return withAlignment({ ...location, mode: operationMode(type) }, alignmentOf(type));
  // Only reading or writing needs a mode, so one that the target lacks must not stop the address from being taken.
  const isHeld = isScalar(type) && (type.kind === 'float' || type.size <= context.emitter.machine.wordSize);
  const mode = isHeld ? context.storage.modeOf(type) : 'BLK';
  return { ...location, mode, flags: type.isVolatile || isVolatile(location) ? 'v' : location.flags };
}

function untypedLocationOf(context: Context, expression: Expression): Rtl {
  const { emitter, storage } = context;
  switch (expression.kind) {
    case 'variable':
      return storage.locationOf(expression.variable);
    case 'dereference':
      return memory('BLK', addressOf(context, expression.pointer));
    case 'member':
      return partOf(locationOf(context, expression.object), 'BLK', expression.offset);
    case 'assign': {
      const from = locationOf(context, expression.value);
      const to = locationOf(context, expression.place);
      const alignment = Math.min(alignmentOf(expression.place.type), alignmentOf(expression.value.type));
      copyBlock(emitter, to, from, sizeOf(expression.place.type), alignment);
      return to;
    }
    case 'choice': {
      const address = emitter.func.newPseudo(emitter.machine.wordMode);
      choose(context, expression, (arm) => emitter.move(address, operandOf(locationOf(context, arm), 0)));
      return memory('BLK', address);
    }
    case 'sequence':
      return inSequence(context, expression, () => locationOf(context, expression.value!));
    case 'convert':
      return locationOf(context, expression.operand);
    default:
      throw new TypeError(`an expression of the kind '${expression.kind}' has no location`);
  }
}

export function choose(
  context: Context,
  { test, yes, no }: Extract<Expression, { kind: 'choice' }>,
  expandArm: (arm: Expression) => void,
): void {
  const { emitter } = context;
  const [first, second, done] = [emitter.func.newBlock(), emitter.func.newBlock(), emitter.func.newBlock()];
  context.branchOn(test, first, second);
  emitter.place(first);
  expandArm(yes);
  emitter.goto(done);
  emitter.place(second);
  expandArm(no);
  emitter.place(done);
}

export function inSequence<Result>(
  context: Context,
  { first }: Extract<Expression, { kind: 'sequence' }>,
  expandValue: () => Result,
): Result {
  const { depth } = context.stack;
  for (const statement of first) context.statement(statement);
  const result = expandValue();
  // The value may still be in one of its arrays.
  context.stack.leave(depth, false);
  return result;
}

/** Of a scalar. Gives the value of the expression if that is wanted. */
export function assign(context: Context, { place, value, yieldsOld }: Assignment, isWanted: boolean): Rtl {
  const { emitter, storage, oldValue: outer } = context;
  storage.modeOf(place.type);
  let location = locationOf(context, place);
  let old: Rtl | undefined;
  const readOld = (): Rtl => {
    if (location.code === 'mem') location = emitter.addressable(location);
    if (old || location.code === 'mem' || !(yieldsOld && isWanted)) return (old ??= storage.readToKeep(location));
    storage.write((old = storage.newTemporary(place.type)), location);
    return old;
  };
  if (yieldsOld) readOld();
  context.oldValue = readOld;
  const stored = context.value(value);
  context.oldValue = outer;
  emitter.span = place.span;
  storage.write(location, stored);
  return yieldsOld ? old! : isRegister(location) && stored.code !== 'const_int' ? location : stored;
}

export function declare(context: Context, { variable, size, stores }: Declaration): void {
  const { emitter, storage, stack } = context;
  if (size) storage.placeAt(variable, stack.allocateArray(context.value(size), variable.alignment));
  if (!stores) return;
  const location = storage.locationOf(variable);
  if (location.code !== 'mem')
    return storage.write(location, stores.length > 0 ? context.value(stores.at(-1)!.value) : ZERO);
  const alignmentAt = (offset: number): number => Math.min(variable.alignment, offset & -offset || Infinity);
  for (const [start, end] of gapsOf(stores, sizeOf(variable.type)))
    clearBlock(emitter, partOf(location, 'BLK', start), end - start, alignmentAt(start));
  for (const { offset, value } of stores) {
    const { type } = value;
    const to = partOf(location, storage.modeOf(type), offset);
    if (isScalar(type)) storage.write(to, context.value(value));
    else
      copyBlock(
        emitter,
        to,
        locationOf(context, value),
        sizeOf(type),
        Math.min(alignmentOf(type), alignmentAt(offset)),
      );
  }
}

function gapsOf(stores: readonly Store[], size: number): [start: number, end: number][] {
  const gaps: [number, number][] = [];
  let covered = 0;
  for (const { offset, value } of stores.toSorted((a, b) => a.offset - b.offset)) {
    if (offset > covered) gaps.push([covered, offset]);
    covered = Math.max(covered, offset + sizeOf(value.type));
  }
  return covered < size ? [...gaps, [covered, size]] : gaps;
}
