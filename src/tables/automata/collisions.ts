/** Above this many words, tables by the byte would cost more to fill than they save. */
const MAX_TABLE_WORDS = 1 << 20;

/**
 * Tests a state against all alternatives at once. For each byte of a state and each of its values, a table holds the
 * set of alternatives that it collides with, so the cost hardly depends on how many alternatives there are.
 */
export class CollisionTable {
  /** One bit for each alternative, set by `test` if it collides. */
  readonly blocked: Int32Array;
  private readonly chunkBits: number;
  private readonly table: Int32Array;

  /** Each mask has the state's bits that one alternative collides with. */
  constructor(masks: readonly Int32Array[], stateWords: number) {
    const width = Math.ceil(masks.length / 32);
    const chunkBits = (this.chunkBits = stateWords * 4 * 256 * width <= MAX_TABLE_WORDS ? 8 : 1);
    const rows = ((stateWords * 32) / chunkBits) << chunkBits;
    const table = (this.table = new Int32Array(rows * width));
    this.blocked = new Int32Array(width);

    masks.forEach((mask, alternative) => {
      for (let word = 0; word < stateWords; word++) {
        for (let rest = mask[word]; rest !== 0; rest &= rest - 1) {
          const bit = word * 32 + lowestBit(rest);
          const row = (Math.floor(bit / chunkBits) << chunkBits) + (1 << (bit % chunkBits));
          table[row * width + (alternative >> 5)] |= 1 << alternative;
        }
      }
    });
    for (let row = 0; row < rows; row++) {
      const value = row & ((1 << chunkBits) - 1);
      const lowest = value & -value;
      if (lowest === value) continue;
      for (let word = 0; word < width; word++) {
        table[row * width + word] = table[(row - lowest) * width + word] | table[(row - value + lowest) * width + word];
      }
    }
  }

  test(state: Int32Array): void {
    const { blocked, table, chunkBits } = this;
    const width = blocked.length;
    const values = 1 << chunkBits;
    for (let word = 0; word < width; word++) blocked[word] = 0;
    for (let index = 0; index < state.length; index++) {
      for (
        let rest = state[index], row = index * (32 / chunkBits) * values;
        rest !== 0;
        rest >>>= chunkBits, row += values
      ) {
        const value = rest & (values - 1);
        if (value !== 0)
          for (let word = 0, at = (row + value) * width; word < width; word++) blocked[word] |= table[at + word];
      }
    }
  }
}

export const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);
