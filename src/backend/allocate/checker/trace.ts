// The proof that each use gets its value, by weakest preconditions. A claim says that a place holds a value. It is
// carried backwards along every path, through the copies, to the insn that made it true.
import type { Span } from '../../../source/file';
import type { Block } from '../../ir/insn';
import { FIRST_PSEUDO } from '../../ir/values';

/**
 * A place is a hard register, a slot or a constant. A value is a register of the original, or a constant. Constants
 * are negative, and slots are numbered like pseudos.
 */
export interface Claim {
  readonly place: number;
  readonly value: number;
  /** How much of the value matters. */
  readonly bytes: number;
  /** Set if more mattered, but a move kept only that much. Then the rest must turn out to be undefined. */
  readonly isCut: boolean;
}

export type Step = { readonly to: number; readonly from: number; readonly bytes: number } &
  /** The original copied one value to another. */
  (
    | { readonly kind: 'copy' }
    /** The result moves one place to another. */
    | { readonly kind: 'move' }
    /** An insn leaves the value `from` in the place `to`. */
    | { readonly kind: 'define' }
  );

/** The value of a scratch. */
export const GARBAGE = FIRST_PSEUDO - 100;

const NAMES = 2 ** 23;
const NO_STEPS: readonly number[] = [];
/** A block with more predecessors than this is gone through only once for a claim. */
const FEW = 8;

const keyOf = ({ place, value, bytes, isCut }: Claim): number =>
  ((place + NAMES / 2) * NAMES + value + NAMES / 2) * 64 + bytes * 2 + Number(isCut);

function lastBefore(steps: readonly number[], end: number): number {
  let [low, high] = [0, steps.length];
  if (high > 0 && steps[high - 1] < end) return steps[high - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (steps[middle] < end) low = middle + 1;
    else high = middle;
  }
  return low === 0 ? -1 : steps[low - 1];
}

/** Is given the blocks in order. */
export class Trace {
  /** A call is an absent step. */
  private readonly steps: (Step | undefined)[] = [];
  /** By block, its first step. */
  private readonly starts: number[] = [];
  private readonly byPlace: number[][] = [];
  private readonly byValue: (number[] | undefined)[];
  private readonly calls: number[] = [];
  /** The claims that must hold at the start of blocks. */
  private readonly open = new Map<number, { claim: Claim; span: Span; blocks: number[] }>();
  /** The claims that have been through a step, or through the start of a block (as its index's complement). */
  private readonly passed = new Map<number, Set<number>>();
  /** The first claim through each step, which is mostly the only one. */
  private readonly firstPassed: number[] = [];

  constructor(
    registerCount: number,
    private readonly isCallClobbered: (place: number) => boolean,
    private readonly fail: (span: Span, claim: Claim) => never,
  ) {
    this.byValue = new Array<undefined>(registerCount).fill(undefined);
  }

  startBlock(): void {
    this.starts.push(this.steps.length);
  }

  add(step: Step): void {
    const index = this.steps.push(step) - 1;
    this.firstPassed.push(-1);
    if (step.kind !== 'copy') (this.byPlace[step.to] ??= []).push(index);
    if (step.kind !== 'move') (this.byValue[step.kind === 'copy' ? step.to : step.from] ??= []).push(index);
  }

  addCall(): void {
    this.calls.push(this.steps.push(undefined) - 1);
    this.firstPassed.push(-1);
  }

  /** That it holds after the steps so far. */
  require(claim: Claim, span: Span): void {
    const block = this.starts.length - 1;
    const earlier = this.carry(claim, this.steps.length, this.starts[block], span);
    if (earlier) this.leaveOpen(earlier, block, span);
  }

  finish(predecessors: readonly (readonly Block[])[]): void {
    const { starts } = this;
    this.startBlock();
    const visits = new Int32Array(predecessors.length);
    let visit = 0;
    for (const [key, { claim, span, blocks }] of this.open) {
      this.open.delete(key);
      visit++;
      // No step between these two bears on the claim.
      let [quietFrom, quietTo] = [0, 0];
      for (let block = blocks.pop(); block !== undefined; block = blocks.pop()) {
        const isUninitialized = claim.value >= FIRST_PSEUDO;
        if (block === 0 && !isUninitialized && (claim.place !== claim.value || claim.isCut)) this.fail(span, claim);
        if (predecessors[block].length > FEW && !this.isFirstThrough(~block, key)) continue;
        for (const { index } of predecessors[block]) {
          if (visits[index] === visit) continue;
          visits[index] = visit;
          const [start, end] = [starts[index], starts[index + 1]];
          if (start < quietFrom || end > quietTo) [quietFrom, quietTo] = [this.lastFor(claim, end) + 1, end];
          const earlier = start >= quietFrom ? claim : this.carry(claim, end, start, span);
          if (earlier === claim || (earlier && keyOf(earlier) === key)) blocks.push(index);
          else if (earlier) this.leaveOpen(earlier, index, span);
        }
      }
    }
  }

  private leaveOpen(claim: Claim, block: number, span: Span): void {
    const key = keyOf(claim);
    if (!this.open.get(key)?.blocks.push(block)) this.open.set(key, { claim, span, blocks: [block] });
  }

  /** The last step before `end` that bears on a claim. */
  private lastFor({ place, value }: Claim, end: number): number {
    return Math.max(
      place < 0 ? -1 : lastBefore(this.byPlace[place] ?? NO_STEPS, end),
      value < 0 ? -1 : lastBefore(this.byValue[value] ?? NO_STEPS, end),
      this.isCallClobbered(place) ? lastBefore(this.calls, end) : -1,
    );
  }

  /** What must hold before the step `start` for a claim to hold before `end`. Absent if nothing more must. */
  private carry(later: Claim, end: number, start: number, span: Span): Claim | undefined {
    let claim = later;
    for (let index = this.lastFor(claim, end); index >= start; index = this.lastFor(claim, index)) {
      const step = this.steps[index] ?? this.fail(span, claim);
      if (step.kind !== 'define' && !this.isFirstAt(index, keyOf(claim))) return undefined;
      const { place, value } = claim;
      const bytes = Math.min(claim.bytes, step.bytes);
      const isCut = step.kind === 'move' ? claim.isCut || bytes < claim.bytes : claim.isCut && bytes < step.bytes;
      if (step.kind === 'define')
        return step.to === place && step.from === value && !isCut ? undefined : this.fail(span, claim);
      claim =
        step.kind === 'move' ? { place: step.from, value, bytes, isCut } : { place, value: step.from, bytes, isCut };
      if (claim.place < 0 && claim.value < 0)
        return claim.place === claim.value && !isCut ? undefined : this.fail(span, claim);
    }
    return claim;
  }

  private isFirstAt(step: number, key: number): boolean {
    if (this.firstPassed[step] >= 0) return this.firstPassed[step] !== key && this.isFirstThrough(step, key);
    this.firstPassed[step] = key;
    return true;
  }

  private isFirstThrough(where: number, key: number): boolean {
    const keys = this.passed.get(where) ?? new Set<number>();
    if (keys.has(key)) return false;
    this.passed.set(where, keys.add(key));
    return true;
  }
}
