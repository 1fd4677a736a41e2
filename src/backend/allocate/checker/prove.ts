// The proof that each use gets its value, by weakest preconditions. A claim says that a place holds a value. It is
// carried backwards along every path, through the copies, to the insn that made it true.
import { Groups } from '../../ir/groups';
import { FIRST_PSEUDO } from '../../ir/values';
import { CALL, COPY, DEFINE, MOVE, USE, type Trace } from './trace';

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

const NAMES = 2 ** 23;
/** A block with more predecessors than this is gone through only once for a claim. */
const FEW = 8;

const keyOf = ({ place, value, bytes, isCut }: Claim): number =>
  ((place + NAMES / 2) * NAMES + value + NAMES / 2) * 64 + Math.clz32(bytes) * 2 + Number(isCut);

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

export class Prover {
  private readonly byPlace: Groups;
  private readonly byValue: Groups;
  /** All under the key 0. */
  private readonly calls: Groups;
  /** The claims that must hold at the start of blocks, each with the step of a use that needs it. */
  private readonly open = new Map<number, { claim: Claim; use: number; blocks: number[] }>();
  /** The claims that have been through a step, or through the start of a block (as its index's complement). */
  private readonly passed = new Map<number, Set<number>>();
  /** The first claim through each step, which is mostly the only one. */
  private readonly firstPassed: Float64Array;

  constructor(
    private readonly trace: Trace,
    private readonly isCallClobbered: (claim: Claim) => boolean,
    private readonly fail: (use: number, claim: Claim) => never,
  ) {
    const { kinds, to, from, length } = trace;
    const grouped = (keyOf: (kind: number, step: number) => number): Groups => {
      const keys = new Int32Array(length);
      let count = 0;
      for (let step = 0; step < length; step++) count = Math.max(count, 1 + (keys[step] = keyOf(kinds[step], step)));
      return new Groups(count, keys);
    };
    this.byPlace = grouped((kind, step) => (kind === MOVE || kind === DEFINE ? to[step] : -1));
    this.byValue = grouped((kind, step) => (kind === COPY ? to[step] : kind === DEFINE ? from[step] : -1));
    this.calls = grouped((kind) => (kind === CALL ? 0 : -1));
    this.firstPassed = new Float64Array(length);
  }

  prove(predecessors: Groups): void {
    const { kinds, to, from, bytes, starts } = this.trace;
    for (let block = 0; block + 1 < starts.length; block++) {
      for (let step = starts[block]; step < starts[block + 1]; step++) {
        if (kinds[step] !== USE) continue;
        const claim = { place: to[step], value: from[step], bytes: bytes[step], isCut: false };
        const earlier = this.carry(claim, step, starts[block], step);
        if (earlier) this.leaveOpen(earlier, block, step);
      }
    }
    const visits = new Int32Array(starts.length);
    let visit = 0;
    for (const [key, { claim, use, blocks }] of this.open) {
      this.open.delete(key);
      this.carryThroughBlocks(claim, use, blocks, predecessors, visits, ++visit);
    }
  }

  private carryThroughBlocks(
    claim: Claim,
    use: number,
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
      if (block === 0 && !holdsAtEntry) this.fail(use, claim);
      if (edges.starts[block + 1] - edges.starts[block] > FEW && !this.isFirstThrough(~block, key)) continue;
      for (let edge = edges.starts[block]; edge < edges.starts[block + 1]; edge++) {
        const index = edges.items[edge];
        if (visits[index] === visit) continue;
        visits[index] = visit;
        if (starts[index] < quietFrom || starts[index + 1] > quietTo) {
          quietTo = starts[index + 1];
          quietFrom = this.lastFor(claim, quietTo) + 1;
        }
        const earlier = starts[index] >= quietFrom ? claim : this.carry(claim, starts[index + 1], starts[index], use);
        if (earlier === claim || (earlier && keyOf(earlier) === key)) blocks.push(index);
        else if (earlier) this.leaveOpen(earlier, index, use);
      }
    }
  }

  private leaveOpen(claim: Claim, block: number, use: number): void {
    const key = keyOf(claim);
    if (!this.open.get(key)?.blocks.push(block)) this.open.set(key, { claim, use, blocks: [block] });
  }

  /** The last step before `end` that bears on a claim. */
  private lastFor(claim: Claim, end: number): number {
    const { place, value } = claim;
    const call = this.isCallClobbered(claim) ? lastBefore(this.calls, 0, end) : -1;
    return Math.max(lastBefore(this.byPlace, place, end), lastBefore(this.byValue, value, end), call);
  }

  /** What must hold before the step `start` for a claim to hold before `end`. Absent if nothing more must. */
  private carry(later: Claim, end: number, start: number, use: number): Claim | undefined {
    const { kinds, to, from, bytes: widths } = this.trace;
    let claim = later;
    for (let step = this.lastFor(claim, end); step >= start; step = this.lastFor(claim, step)) {
      const kind = kinds[step];
      const { place, value } = claim;
      const bytes = Math.min(claim.bytes, widths[step]);
      const isCut = kind === MOVE ? claim.isCut || bytes < claim.bytes : claim.isCut && bytes < widths[step];
      if (kind === DEFINE && to[step] === place && from[step] === value && !isCut) return undefined;
      if (kind === DEFINE || kind === CALL) this.fail(use, claim);
      if (!this.isFirstAt(step, keyOf(claim))) return undefined;
      claim = {
        place: kind === MOVE ? from[step] : place,
        value: kind === MOVE ? value : from[step],
        bytes,
        isCut,
      };
      if (claim.place < 0 && claim.value < 0)
        return claim.place === claim.value && !isCut ? undefined : this.fail(use, claim);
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
