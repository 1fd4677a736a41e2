// Goes through the copies, the most frequent first, and puts the two sides of each together where their ranges allow.
import { operandOf, registerOf } from '../../rtl/query';
import { FIRST_PSEUDO } from '../ir/values';
import type { Allocation } from './allocation';
import type { Bundle } from './bundle';
import { Intervals } from './intervals';

/** A bundle that is copied to or from a hard register gets that one for now, and passes it on to its own partners. */
export function coalesce(allocation: Allocation): void {
  const { insns, frequencies } = allocation;
  const coalescer = new Coalescer(allocation);
  const withHard: number[] = [];
  const others: number[] = [];
  // Backwards, so that a result comes before an argument that wants the same register as often.
  for (let point = insns.length - 1; point >= 0; point--) {
    const insn = insns[point]!;
    if (allocation.isCopyAt[point])
      (insn.operands.every((side) => allocation.bundleOf(side)) ? others : withHard).push(point);
  }
  for (const point of withHard.concat(others).sort((one, other) => frequencies[other] - frequencies[one]))
    coalescer.join(point);
}

class Coalescer {
  private readonly indexes = new Map<Bundle, Intervals<undefined>>();
  /** The bundles and registers that a bundle was found to overlap, which is slow to find again. */
  private readonly refusals = new Map<Bundle, Set<Bundle | number>>();

  constructor(private readonly allocation: Allocation) {}

  join(point: number): void {
    const { allocation } = this;
    const { pattern } = allocation.insns[point]!;
    const to = operandOf(pattern, 0);
    const from = operandOf(pattern, 1);
    const [one, other] = [allocation.bundleOf(to), allocation.bundleOf(from)];
    const [toRegister, fromRegister] = [allocation.registerAt(to, point), allocation.registerAt(from, point)];
    if (toRegister === undefined && fromRegister === undefined) {
      if (one!.ranges.length >= other!.ranges.length) this.merge(one!, other!);
      else this.merge(other!, one!);
    } else if (toRegister === undefined) this.offer(one!, fromRegister!);
    else if (fromRegister === undefined) this.offer(other!, toRegister);
  }

  private offer(bundle: Bundle, register: number): void {
    const { allocation } = this;
    if (!bundle.allowed.has(register) || this.refusals.get(bundle)?.has(register)) return;
    if (allocation.isLostInCalls(bundle, register)) return;
    if (allocation.isFree(register, bundle)) allocation.assign(bundle, register);
    else this.refuse(bundle, register);
  }

  private merge(large: Bundle, small: Bundle): void {
    const { allocation } = this;
    if (large === small || !allocation.isSpillable(large) || !allocation.isSpillable(small)) return;
    const allowed = large.allowed.narrowedTo(small.allowed) && small.allowed.narrowedTo(large.allowed);
    if (!allowed || this.refusals.get(large)?.has(small)) return;
    let index = this.indexes.get(large);
    if (!index) {
      this.indexes.set(large, (index = new Intervals()));
      index.add(large.ranges, undefined);
    }
    if (index.overlaps(small.ranges)) return this.refuse(large, small);
    index.add(small.ranges, undefined);
    this.indexes.delete(small);
    for (const position of small.ranges) large.ranges.push(position);
    for (const point of small.points) large.points.push(point);
    for (const pseudo of small.pseudos) {
      large.pseudos.push(pseudo);
      allocation.bundles[registerOf(pseudo) - FIRST_PSEUDO] = large;
    }
    large.allowed = allowed;
    large.callFrequency += small.callFrequency;
  }

  private refuse(bundle: Bundle, what: Bundle | number): void {
    this.refusals.set(bundle, (this.refusals.get(bundle) ?? new Set<Bundle | number>()).add(what));
  }
}
