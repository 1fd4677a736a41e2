// The proof that each use gets its value, by weakest preconditions. A claim says that a place holds a value. It is
// carried backwards along every path, through the copies, to the insn that made it true.
import type { Span } from '../../../source/file';
import { Groups } from '../../ir/groups';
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

/**
 * In a `copy`, the original copied one value to another. In a `move`, the result moves one place to another. A
 * `define` leaves the value `from` in the place `to`. A `use` needs it there.
 */
export type StepKind = 'copy' | 'move' | 'define' | 'use' | 'call';

/** The value of a scratch. */
export const GARBAGE = FIRST_PSEUDO - 100;

const NAMES = 2 ** 23;
/** A block with more predecessors than this is gone through only once for a claim. */
const FEW = 8;

const keyOf = ({ place, value, bytes, isCut }: Claim): number =>
  ((place + NAMES / 2) * NAMES + value + NAMES / 2) * 64 + bytes * 2 + Number(isCut);

/** The last of a key's steps that is before `end`, or -1. */
function lastBefore({ starts, items }: Groups, key: number, end: number): number {
  if (key < 0 || key + 1 >= starts.length) return -1;
  let low = starts[key];
  let high = starts[key + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (items[middle] < end) low = middle + 1;
    else high = middle;
  }
  return low === starts[key] ? -1 : items[low - 1];
}

/** What a function does with its values and places, block after block. */
export class Trace {
  readonly kinds: StepKind[] = [];
  readonly to: number[] = [];
  readonly from: number[] = [];
  readonly bytes: number[] = [];
  readonly spans: Span[] = [];
  /** By block, its first step; and last, the number of steps. */
  readonly starts = [0];

  add(kind: StepKind, to: number, from: number, bytes: number, span: Span): void {
    this.kinds.push(kind);
    this.to.push(to);
    this.from.push(from);
    this.bytes.push(bytes);
    this.spans.push(span);
  }

  endBlock(): void {
    this.starts.push(this.kinds.length);
  }
}

export class Prover {
  private readonly byPlace: Groups;
  private readonly byValue: Groups;
  /** All under the key 0. */
  private readonly calls: Groups;
  /** The claims that must hold at the start of blocks. */
  private readonly open = new Map<number, { claim: Claim; span: Span; blocks: number[] }>();
  /** The claims that have been through a step, or through the start of a block (as its index's complement). */
  private readonly passed = new Map<number, Set<number>>();
  /** The first claim through each step, which is mostly the only one. */
  private readonly firstPassed: Float64Array;

  constructor(
    private readonly trace: Trace,
    private readonly isCallClobbered: (place: number) => boolean,
    private readonly fail: (span: Span, claim: Claim) => never,
  ) {
    const { kinds, to, from } = trace;
    const grouped = (keyOf: (kind: StepKind, step: number) => number): Groups => {
      const keys = kinds.map(keyOf);
      return new Groups(
        keys.reduce((count, key) => Math.max(count, key + 1), 0),
        keys,
      );
    };
    this.byPlace = grouped((kind, step) => (kind === 'move' || kind === 'define' ? to[step] : -1));
    this.byValue = grouped((kind, step) => (kind === 'copy' ? to[step] : kind === 'define' ? from[step] : -1));
    this.calls = grouped((kind) => (kind === 'call' ? 0 : -1));
    this.firstPassed = new Float64Array(kinds.length);
  }

  prove(predecessors: Groups): void {
    const { kinds, to, from, bytes, spans, starts } = this.trace;
    for (let block = 0; block + 1 < starts.length; block++) {
      for (let step = starts[block]; step < starts[block + 1]; step++) {
        if (kinds[step] !== 'use') continue;
        const claim = { place: to[step], value: from[step], bytes: bytes[step], isCut: false };
        const earlier = this.carry(claim, step, starts[block], spans[step]);
        if (earlier) this.leaveOpen(earlier, block, spans[step]);
      }
    }
    const visits = new Int32Array(starts.length);
    let visit = 0;
    for (const [key, { claim, span, blocks }] of this.open) {
      this.open.delete(key);
      this.carryThroughBlocks(claim, span, blocks, predecessors, visits, ++visit);
    }
  }

  private carryThroughBlocks(
    claim: Claim,
    span: Span,
    blocks: number[],
    edges: Groups,
    visits: Int32Array,
    visit: number,
  ): void {
    const { starts } = this.trace;
    const key = keyOf(claim);
    // A pseudo that is read before it is set may be anywhere.
    const holdsAtEntry = claim.value >= FIRST_PSEUDO || (claim.place === claim.value && !claim.isCut);
    // No step between these two bears on the claim.
    let quietFrom = 0;
    let quietTo = 0;
    while (blocks.length > 0) {
      const block = blocks.pop()!;
      if (block === 0 && !holdsAtEntry) this.fail(span, claim);
      if (edges.starts[block + 1] - edges.starts[block] > FEW && !this.isFirstThrough(~block, key)) continue;
      for (let edge = edges.starts[block]; edge < edges.starts[block + 1]; edge++) {
        const index = edges.items[edge];
        if (visits[index] === visit) continue;
        visits[index] = visit;
        if (starts[index] < quietFrom || starts[index + 1] > quietTo) {
          quietTo = starts[index + 1];
          quietFrom = this.lastFor(claim, quietTo) + 1;
        }
        const earlier = starts[index] >= quietFrom ? claim : this.carry(claim, starts[index + 1], starts[index], span);
        if (earlier === claim || (earlier && keyOf(earlier) === key)) blocks.push(index);
        else if (earlier) this.leaveOpen(earlier, index, span);
      }
    }
  }

  private leaveOpen(claim: Claim, block: number, span: Span): void {
    const key = keyOf(claim);
    if (!this.open.get(key)?.blocks.push(block)) this.open.set(key, { claim, span, blocks: [block] });
  }

  /** The last step before `end` that bears on a claim. */
  private lastFor({ place, value }: Claim, end: number): number {
    const call = this.isCallClobbered(place) ? lastBefore(this.calls, 0, end) : -1;
    return Math.max(lastBefore(this.byPlace, place, end), lastBefore(this.byValue, value, end), call);
  }

  /** What must hold before the step `start` for a claim to hold before `end`. Absent if nothing more must. */
  private carry(later: Claim, end: number, start: number, span: Span): Claim | undefined {
    const { kinds, to, from, bytes: widths } = this.trace;
    let claim = later;
    for (let step = this.lastFor(claim, end); step >= start; step = this.lastFor(claim, step)) {
      const kind = kinds[step];
      const { place, value } = claim;
      const bytes = Math.min(claim.bytes, widths[step]);
      const isCut = kind === 'move' ? claim.isCut || bytes < claim.bytes : claim.isCut && bytes < widths[step];
      if (kind === 'define' && to[step] === place && from[step] === value && !isCut) return undefined;
      if (kind === 'define' || kind === 'call') this.fail(span, claim);
      if (!this.isFirstAt(step, keyOf(claim))) return undefined;
      claim = {
        place: kind === 'move' ? from[step] : place,
        value: kind === 'move' ? value : from[step],
        bytes,
        isCut,
      };
      if (claim.place < 0 && claim.value < 0)
        return claim.place === claim.value && !isCut ? undefined : this.fail(span, claim);
    }
    return claim;
  }

  private isFirstAt(step: number, key: number): boolean {
    if (this.firstPassed[step] > 0) return this.firstPassed[step] !== key && this.isFirstThrough(step, key);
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
