const MEMO_WORDS = 2 ** 16;

export function hashOfWords(seed: number, words: Int32Array, start: number, end: number): number {
  let hash = seed;
  for (let at = start; at < end; at++) {
    hash = Math.imul(hash ^ words[at]!, 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash & 0x3fffffff;
}

/**
 * Answers to questions about states, in a fixed 256 kB. Each key has one place, from which a newer key evicts it. Keys
 * and answers are held whole, so nothing outside depends on what is still here.
 */
export class Memo {
  /** The state that is asked about. Fill it before a call of `find`. */
  readonly key: Int32Array;
  /** An entry is its question plus one, its key and its answer. */
  readonly entries: Int32Array;
  /** Where the answer for the last `find` is, or is to be put. */
  answerAt = 0;
  private readonly entryWords: number;
  private readonly capacity: number;

  constructor(keyWords: number, answerWords: number) {
    this.key = new Int32Array(keyWords);
    this.entryWords = 1 + keyWords + answerWords;
    this.capacity = Math.max(Math.floor(MEMO_WORDS / this.entryWords), 1);
    this.entries = new Int32Array(this.capacity * this.entryWords);
  }

  find(question: number): boolean {
    const { key, entries } = this;
    const start = (hashOfWords(question + 1, key, 0, key.length) % this.capacity) * this.entryWords;
    this.answerAt = start + 1 + key.length;
    if (entries[start] !== question + 1) return false;
    for (let word = 0; word < key.length; word++) if (entries[start + 1 + word] !== key[word]) return false;
    return true;
  }

  /** After a `find` that failed: gives the place to its key. The caller then writes the answer. */
  claim(question: number): void {
    const { key, entries } = this;
    const start = this.answerAt - key.length;
    entries[start - 1] = question + 1;
    for (let word = 0; word < key.length; word++) entries[start + word] = key[word]!;
  }
}
