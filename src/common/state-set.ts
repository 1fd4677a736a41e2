/** The array itself if it has that many elements, or else a longer copy. */
export const withRoom = (array: Int32Array, length: number): Int32Array =>
  length <= array.length ? array : lengthened(array, length);

function lengthened(array: Int32Array, length: number): Int32Array {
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
  /** A state plus one, in the bits that an index has, and above them the rest of its hash. At most half are in use. */
  private slots = new Int32Array(64);

  add(key: Int32Array, length: number): number {
    const { slots, words, starts } = this;
    const hash = hashOf(key, 0, length);
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (let entry = slots[slot]; entry !== 0; entry = slots[(slot = (slot + 1) & mask)]) {
      if (((entry ^ hash) & ~mask) !== 0) continue;
      const state = (entry & mask) - 1;
      const start = starts[state];
      let differences = (starts[state + 1] - start) ^ length;
      for (let index = 0; index < length && differences === 0; index++) differences = words[start + index] ^ key[index];
      if (differences === 0) return state;
    }
    slots[slot] = (hash & ~mask) | (this.size + 1);
    return this.append(key, length);
  }

  get(state: number): Int32Array {
    return this.words.subarray(this.starts[state], this.starts[state + 1]);
  }

  private append(key: Int32Array, length: number): number {
    const state = this.size++;
    const start = this.starts[state];
    const words = (this.words = withRoom(this.words, start + length));
    for (let index = 0; index < length; index++) words[start + index] = key[index];
    (this.starts = withRoom(this.starts, state + 2))[state + 1] = start + length;
    if (this.size * 2 > this.slots.length) this.rehash();
    return state;
  }

  private rehash(): void {
    const { size, words, starts } = this;
    // A large table grows by small steps, so that as much of it as can be stays in the cache.
    const slots = (this.slots = new Int32Array(this.slots.length * (size < 2 ** 15 ? 4 : 2)));
    const mask = slots.length - 1;
    for (let state = 0; state < size; state++) {
      const hash = hashOf(words, starts[state], starts[state + 1]);
      let slot = hash & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = (hash & ~mask) | (state + 1);
    }
  }
}

function hashOf(words: Int32Array, start: number, end: number): number {
  let hash = end - start;
  for (let at = start; at < end; at++) hash = mix(hash, words[at]);
  return mix(hash, 0);
}
