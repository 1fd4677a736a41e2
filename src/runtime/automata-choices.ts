// A simulated part under `ndfa`, whose state is a set of vectors: one for each way that the open choices may yet go.
// A pipeline's state holds the bits that all have in common, and then a number for the set of their other bits.
import type { PipelineState, SimulatedData } from './automata-data';
import { Memo, hashOfWords } from './automata-memo';
import { Simulator } from './automata-simulator';
import { advanceVector, firstFit, fits, setAll } from './automata-vectors';

function withLength(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const longer = new Int32Array(2 * length);
  longer.set(array);
  return longer;
}

/** Numbers sets of differences. None is ever dropped, since a caller may hold a state that names it. */
class Differences {
  /** A set's number is its place here, where it is its length in words and then its vectors. */
  pool: Int32Array;
  private end: number;
  private count = 0;
  /** An open hash of places plus one. */
  private slots = new Int32Array(64);

  /** Set 0 is the one empty vector: no choice is open. */
  constructor(words: number) {
    this.pool = new Int32Array(64 * (1 + words));
    this.pool[0] = words;
    this.end = 1 + words;
  }

  numberOf(vectors: Int32Array, length: number): number {
    const slot = this.slotOf(vectors, 0, length);
    if (this.slots[slot] !== 0) return this.slots[slot]! - 1;
    const place = this.end;
    const pool = (this.pool = withLength(this.pool, (this.end += 1 + length)));
    pool[place] = length;
    for (let word = 0; word < length; word++) pool[place + 1 + word] = vectors[word]!;
    this.slots[slot] = place + 1;
    if (2 * ++this.count > this.slots.length) this.rehash();
    return place;
  }

  private slotOf(vectors: Int32Array, start: number, length: number): number {
    const { slots, pool } = this;
    for (let slot = hashOfWords(length, vectors, start, start + length); ; slot++) {
      const first = slots[slot & (slots.length - 1)]!;
      let word = 0;
      if (first !== 0 && pool[first - 1] === length)
        while (word < length && pool[first + word] === vectors[start + word]) word++;
      if (first === 0 || word === length) return slot & (slots.length - 1);
    }
  }

  private rehash(): void {
    const old = this.slots;
    this.slots = new Int32Array(4 * old.length);
    for (const first of old) if (first !== 0) this.slots[this.slotOf(this.pool, first, this.pool[first - 1]!)] = first;
  }
}

/** Kept with the data, so that every simulator of one part reads the others' states. */
const differencesOfPart = new WeakMap<SimulatedData, Differences>();

export class ChoiceSimulator extends Simulator {
  private readonly collapses: boolean;
  private readonly differences: Differences;
  private readonly observed: Int32Array;
  /** Questions are the classes, and after them the next cycle. */
  private readonly successors: Memo;
  private readonly member: Int32Array;
  private readonly candidate: Int32Array;
  /** The members of the set that is being made, in ascending order. */
  private gathered: Int32Array;
  private length = 0;

  constructor(data: SimulatedData, at: number, collapses: boolean) {
    super(data, at);
    this.collapses = collapses;
    this.differences = differencesOfPart.get(data) ?? new Differences(data.words);
    differencesOfPart.set(data, this.differences);
    this.observed = new Int32Array(data.words);
    setAll(this.observed, 0, data.observed);
    this.successors = new Memo(data.words + 1, data.words + 1);
    this.member = new Int32Array(data.words);
    this.candidate = new Int32Array(data.words);
    this.gathered = new Int32Array(64 * data.words);
  }

  override accepts(state: PipelineState, insnClass: number): boolean {
    for (let index = this.sizeOf(state) - 1; index >= 0; index--)
      if (firstFit(this.load(state, index), 0, this.data.alternatives[insnClass]!)) return true;
    return false;
  }

  override issue(state: PipelineState, insnClass: number): void {
    if (this.recall(state, insnClass)) return;
    const { candidate } = this;
    const alternatives = this.data.alternatives[insnClass]!;
    for (let index = this.sizeOf(state) - 1; index >= 0; index--) {
      const member = this.load(state, index);
      for (let choice = 0; choice < alternatives.length; choice++) {
        if (!fits(member, 0, alternatives[choice]!)) continue;
        candidate.set(member);
        setAll(candidate, 0, alternatives[choice]![0]);
        this.gather(candidate);
      }
    }
    this.store(state, insnClass);
  }

  override advance(state: PipelineState): void {
    if (this.collapses) this.collapse(state);
    const size = this.sizeOf(state);
    if (size === 1) return super.advance(state);
    const question = this.data.alternatives.length;
    if (this.recall(state, question)) return;
    for (let index = 0; index < size; index++) {
      advanceVector(this.load(state, index), 0, this.data);
      this.gather(this.member);
    }
    this.store(state, question);
  }

  override collapse(state: PipelineState): void {
    state.set(this.load(state, 0), this.at);
    state[this.at + this.data.words] = 0;
  }

  /** An insn can change which member a collapse keeps. */
  override canBeHelped(insnClass: number): boolean {
    return this.collapses || super.canBeHelped(insnClass);
  }

  override reach(helper: number, goal: number): number {
    return this.collapses ? Infinity : super.reach(helper, goal);
  }

  protected override vectorsOf(state: PipelineState): Int32Array[] {
    return Array.from({ length: this.sizeOf(state) }, (_, index) => this.load(state, index).slice());
  }

  private sizeOf(state: PipelineState): number {
    return this.differences.pool[state[this.at + this.data.words]!]! / this.data.words;
  }

  /** Valid until the next call. */
  private load(state: PipelineState, index: number): Int32Array {
    const { member, at } = this;
    const { pool } = this.differences;
    const start = state[at + member.length]! + 1 + index * member.length;
    for (let word = 0; word < member.length; word++) member[word] = state[at + word]! | pool[start + word]!;
    return member;
  }

  /** Moves the state on if its successor is remembered. */
  private recall(state: PipelineState, question: number): boolean {
    const { successors, at } = this;
    const { key, entries } = successors;
    for (let word = 0; word < key.length; word++) key[word] = state[at + word]!;
    this.length = 0;
    if (!successors.find(question)) return false;
    for (let word = 0; word < key.length; word++) state[at + word] = entries[successors.answerAt + word]!;
    return true;
  }

  /** Adds a member, unless one with fewer bits makes it needless; and drops those that it makes needless. */
  private gather(vector: Int32Array): void {
    const words = vector.length;
    const gathered = (this.gathered = withLength(this.gathered, this.length + words));
    let end = 0;
    let place = 0;
    for (let start = 0; start < this.length; start += words) {
      let onlyOld = 0;
      let onlyNew = 0;
      let seen = 0;
      let isBefore = false;
      for (let word = 0; word < words; word++) {
        const old = gathered[start + word]!;
        if ((onlyOld | onlyNew) === 0) isBefore = old < vector[word]!;
        onlyOld |= old & ~vector[word]!;
        onlyNew |= vector[word]! & ~old;
        seen |= (old ^ vector[word]!) & this.observed[word]!;
      }
      // No member makes another needless, so none has been dropped when this returns.
      if (onlyOld === 0 && seen === 0) return;
      if (onlyNew === 0 && seen === 0) continue;
      if (end < start) gathered.copyWithin(end, start, start + words);
      end += words;
      if (isBefore) place = end;
    }
    gathered.copyWithin(place + words, place, end);
    gathered.set(vector, place);
    this.length = end + words;
  }

  /** Makes the gathered members the state, and the answer to the `recall` that failed. */
  private store(state: PipelineState, question: number): void {
    const { gathered, length, successors, at } = this;
    const { words } = this.data;
    for (let word = 0; word < words; word++) {
      let common = -1;
      for (let place = word; place < length; place += words) common &= gathered[place]!;
      for (let place = word; place < length; place += words) gathered[place]! &= ~common;
      state[at + word] = common;
    }
    state[at + words] = length === words ? 0 : this.differences.numberOf(gathered, length);
    successors.claim(question);
    for (let word = 0; word <= words; word++) successors.entries[successors.answerAt + word] = state[at + word]!;
  }
}
