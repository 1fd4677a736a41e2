// Finds the slot of the index by an unrolled binary search.
import type { Rtl } from '../../../runtime/rtl';
import type { Emitter } from '../../emit/emitter';
import { binary } from '../../emit/operations';
import { bytesOf, constant, memory, plusConstant } from '../../ir/values';
import type { IndexRegister } from './index-register';
import { addressOfArray } from './lookup';

/** The last slot whose start is not above the index. There is a power of two of them. */
export function emitSearch(emitter: Emitter, index: IndexRegister, starts: readonly bigint[]): Rtl {
  const { wordMode } = emitter.machine;
  const { mode } = index.narrow;
  const size = bytesOf(mode);
  const base = addressOfArray(
    emitter,
    starts.map((value) => ({ value })),
    size,
  );
  const at = emitter.copy(base, wordMode);
  for (let step = (starts.length / 2) * size; step >= size; step /= 2) {
    const start = emitter.addressable(memory(mode, plusConstant(at, BigInt(step), wordMode), { isReadOnly: true }));
    const below = emitter.func.newBlock();
    index.branch('lt', index.widened(start), below, 0.5);
    emitter.move(at, binary(emitter, 'plus', wordMode, at, constant(step)));
    emitter.place(below);
  }
  return binary(emitter, 'lshiftrt', wordMode, binary(emitter, 'minus', wordMode, at, base), constant(Math.log2(size)));
}
