// Copying and clearing blocks of memory: piece by piece when small, and otherwise through the C library.
import { operandOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { ZERO, constant, integerMode, plusConstant, splitOffset, symbolRef, withAddress } from '../ir/values';
import { call } from './calls';
import type { Emitter } from './emitter';

const MAX_PIECES = 8;

/** The part of a `mem` at a byte offset. Its address need not be valid. */
export const partOf = (mem: Rtl, mode: string, offset: number): Rtl => {
  const address = operandOf(mem, 0);
  const addressMode = address.mode === 'VOID' ? 'DI' : address.mode;
  return { ...mem, mode, fields: [plusConstant(address, BigInt(offset), addressMode)] };
};

function piecesOf(emitter: Emitter, size: number, alignment: number): { mode: string; offset: number }[] | undefined {
  const pieces = [];
  for (let offset = 0, step = Math.min(alignment, emitter.machine.wordSize); offset < size; offset += step) {
    while (offset + step > size) step /= 2;
    if (pieces.push({ mode: integerMode(step), offset }) > MAX_PIECES) return undefined;
  }
  return pieces;
}

/** So that a symbol's address is loaded once for all the pieces. */
function withRegisterBase(emitter: Emitter, mem: Rtl): Rtl {
  const { wordMode } = emitter.machine;
  const address = operandOf(mem, 0);
  return splitOffset(address)[0].code === 'reg' ? mem : withAddress(mem, emitter.force(address, wordMode));
}

function callOnBlock(emitter: Emitter, name: string, values: readonly Rtl[]): void {
  const { wordMode } = emitter.machine;
  call(
    emitter,
    symbolRef(name, wordMode, false),
    values.map((value) => ({ value, mode: wordMode })),
  );
}

/** The two are the same or do not overlap. */
export function copyBlock(emitter: Emitter, to: Rtl, from: Rtl, size: number, alignment: number): void {
  const pieces = piecesOf(emitter, size, alignment);
  if (!pieces) return callOnBlock(emitter, 'memcpy', [operandOf(to, 0), operandOf(from, 0), constant(size)]);
  const [destination, source] = [withRegisterBase(emitter, to), withRegisterBase(emitter, from)];
  for (const { mode, offset } of pieces) {
    const value = emitter.force(emitter.addressable(partOf(source, mode, offset)), mode);
    emitter.move(emitter.addressable(partOf(destination, mode, offset)), value);
  }
}

export function clearBlock(emitter: Emitter, to: Rtl, size: number, alignment: number): void {
  const pieces = piecesOf(emitter, size, alignment);
  if (!pieces) return callOnBlock(emitter, 'memset', [operandOf(to, 0), ZERO, constant(size)]);
  for (const { mode, offset } of pieces) emitter.move(emitter.addressable(partOf(to, mode, offset)), ZERO);
}
