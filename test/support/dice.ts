/** Seeded choices, for generators that keep too much context to be written as arbitraries. */
export class Dice {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed, 2654435761) | 1;
  }

  /** By Marsaglia's xorshift. */
  below(limit: number) {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.floor(((this.state >>> 0) / 2 ** 32) * limit);
  }

  oneIn(count: number) {
    return this.below(count) === 0;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** Mostly small, or next to a power of two. */
  integer(): bigint {
    const power = 1n << BigInt(this.oneIn(2) ? this.pick([7, 8, 15, 16, 31, 32, 63]) : this.below(64));
    const any = (BigInt(this.below(2 ** 31)) << BigInt(this.below(34))) ^ BigInt(this.below(2 ** 31));
    const size = this.pick([BigInt(this.below(3)), BigInt(this.below(20)), power, power - 1n, power + 1n, any]);
    return BigInt.asIntN(64, this.oneIn(4) ? -size : size);
  }
}
