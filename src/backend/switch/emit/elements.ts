// Reading by an offset: an element of an array, or a bit of a mask.
import { rtl } from '../../../rtl/make';
import type { Rtl } from '../../../runtime/rtl';
import { branch } from '../../emit/branches';
import type { Emitter } from '../../emit/emitter';
import { binary, extend } from '../../emit/operations';
import { ZERO, bitsOf, bytesOf, constant, memory } from '../../ir/values';
import type { MemberTest } from '../plan/types';

/** `base` is a register. The offset is unsigned. */
export function elementAt(emitter: Emitter, base: Rtl, offset: Rtl, mode: string): Rtl {
  const { machine } = emitter;
  const { wordMode } = machine;
  const shift = constant(Math.log2(bytesOf(mode)));
  const wide = offset.mode === wordMode ? offset : rtl('zero_extend', wordMode, offset);
  let address = rtl('plus', wordMode, shift === ZERO ? wide : rtl('ashift', wordMode, wide, shift), base);
  if (!machine.isValidAddress(mode, address)) {
    const index = extend(emitter, 'zero_extend', offset, offset.mode, wordMode);
    address = binary(emitter, 'plus', wordMode, binary(emitter, 'ashift', wordMode, index, shift), base);
  }
  return memory(mode, address, { isReadOnly: true });
}

/** The narrowest mode for arithmetic on so many bits. */
export const modeFor = ({ machine }: Emitter, bits: number): string => (bits <= bitsOf('SI') ? 'SI' : machine.wordMode);

/** The mask has its first member at the top, so that one shift brings a member's bit to the sign. */
export function branchOnBit(emitter: Emitter, offset: Rtl, size: number, test: MemberTest): void {
  const mode = modeFor(emitter, size);
  const bits = test.members.reduce((mask, member) => mask | (1n << BigInt(bitsOf(mode) - 1 - member)), 0n);
  const mask = emitter.force(constant(bits, mode), mode);
  const left = binary(emitter, 'ashift', mode, mask, extend(emitter, 'zero_extend', offset, offset.mode, mode));
  branch(emitter, { code: 'lt', mode, left, right: ZERO }, test.target, test.probability);
}
