// Finds the slot of the index in a perfect hash.
import type { Rtl } from '../../../runtime/rtl';
import { branch } from '../../emit/branches';
import type { Emitter } from '../../emit/emitter';
import { binary, extend } from '../../emit/operations';
import type { Block } from '../../ir/insn';
import { bitsOf, bytesOf, constant } from '../../ir/values';
import type { Hash } from '../plan/types';
import type { IndexRegister } from './index-register';
import { fromArray } from './lookup';

/** Most values that come this far are cases. */
const MISS_PROBABILITY = 0.1;

/** Goes to `miss` unless the index is the key of its slot. */
export function emitSlot(emitter: Emitter, { narrow }: IndexRegister, hash: Hash, miss: Block): Rtl {
  const { multiplier, displacements, keys } = hash;
  const mode = emitter.machine.wordMode;
  const [bucketBits, slotBits] = [Math.log2(displacements.length), Math.log2(keys.length)];
  const topBits = (value: Rtl, count: number): Rtl =>
    binary(emitter, 'lshiftrt', mode, value, constant(bitsOf(mode) - count));
  const element = (values: readonly (bigint | number)[], size: number, isSigned: boolean, offset: Rtl): Rtl => {
    const elements = values.map((value) => ({ value: BigInt(value) }));
    return fromArray(emitter, { form: 'array', elements, size, isSigned }, offset, mode);
  };
  const key = extend(emitter, 'sign_extend', narrow.index, narrow.mode, mode);
  const product = binary(emitter, 'mult', mode, key, emitter.force(constant(multiplier, mode), mode));
  const lower = binary(emitter, 'ashift', mode, product, constant(bucketBits));
  const displacement = element(displacements, slotBits <= 16 ? 2 : 4, false, topBits(product, bucketBits));
  const slot = binary(emitter, 'xor', mode, topBits(lower, slotBits), displacement);
  const right = element(keys, bytesOf(narrow.mode), true, slot);
  branch(emitter, { code: 'ne', mode, left: key, right }, miss, MISS_PROBABILITY);
  return slot;
}
