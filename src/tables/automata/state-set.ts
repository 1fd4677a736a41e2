/** The array itself if it has that many elements, or else a longer copy. */
export function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  // Pages that are never written cost nothing, so a large step saves copying and wastes no memory.
  const longer = new Int32Array(Math.max(length, array.length * (array.length < 2 ** 24 ? 8 : 2)));
  longer.set(array);
  return longer;
}

export function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

export const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

/** Numbers sequences of words in the order they are first seen. All lie end to end in one array, under an open hash. */
export class StateSet {
  size = 0;
  /** Replaced as the set grows, so it is not to be kept across a call of `add`. */
  words: Int32Array = new Int32Array(256);
  /** State `s` lies from `starts[s]` up to `starts[s + 1]`. */
  starts: Int32Array = new Int32Array(64);
  /** Pairs of a hash and a state plus one; the hash saves a visit to the state on most collisions. */
  private slots = new Int32Array(128);

  add(key: Int32Array, length: number): number {
    let hash = length;
    for (let index = 0; index < length; index++) hash = mix(hash, key[index]);
    hash = mix(hash, 0);
    const { slots, words, starts } = this;
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const state = slots[slot + 1] - 1;
      const start = starts[state];
      if (starts[state + 1] - start !== length) continue;
      let index = 0;
      while (index < length && words[start + index] === key[index]) index++;
      if (index === length) return state;
    }
    return this.append(key, length, hash, slot);
  }

  get(state: number): Int32Array {
    return this.words.subarray(this.starts[state], this.starts[state + 1]);
  }

  private append(key: Int32Array, length: number, hash: number, slot: number): number {
    const state = this.size++;
    const start = this.starts[state];
    const words = (this.words = withRoom(this.words, start + length));
    for (let index = 0; index < length; index++) words[start + index] = key[index];
    (this.starts = withRoom(this.starts, state + 2))[state + 1] = start + length;
    this.slots[slot] = hash;
    this.slots[slot + 1] = state + 1;
    if (this.size * 4 > this.slots.length) this.rehash();
    return state;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 4));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}
