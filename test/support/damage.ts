import type { Dice } from './dice';

/** A copy that differs in one of the ways that disks and killed programs bring about. */
export function damage(bytes: Buffer, dice: Dice): Buffer {
  const at = dice.below(bytes.length);
  const [before, after] = [bytes.subarray(0, at), bytes.subarray(at + 1)];
  const flipped = Buffer.of(bytes[at] ^ (1 << dice.below(8)));
  return Buffer.concat(
    dice.pick([
      [before, flipped, after],
      [before, after],
      [before],
      [bytes, flipped],
      [Buffer.alloc(bytes.length)],
      [],
    ]),
  );
}
