// Priority-based colouring (Chow and Hennessy) of live ranges with holes. The longest go first, and a heavier bundle
// evicts lighter ones.
import { countUpTo } from '../ir/liveness';
import type { Allocation } from './allocation';
import type { Bundle } from './bundle';
import { impossible } from './constrain';
import { innerLoopsOf, type InnerLoop } from './loop-pieces';
import { recipeOf, spill } from './spill';

// Costs are in insns. A load or a store is a little worse than others.
const MEMORY_COST = 1.1;
const SAVE_COST = 2;
/** It only breaks ties. */
const TRIFLE = 1e-9;
/** After so many, a bundle takes what is free or is spilled. This bounds the time. */
const MAX_EVICTIONS = 3;
/** Spilling a value between one insn and the next frees nothing. */
const BRIEF_SIZE = 2;
const BRIEF_WEIGHT = 1e40;
/** That of what cannot be spilled, before its class is counted. */
const URGENT_WEIGHT = 1e200;

/** What only lives through a loop loses less than it weighs, since its own loops get pieces of it. */
const LOOP_ADVANTAGE = 3;
/** In positions. */
const ROOM = 8;
const NO_BUNDLES: readonly Bundle[] = [];

export function assignRegisters(allocation: Allocation): void {
  const assigner = new Assigner(allocation);
  const queue: Bundle[] = [];
  allocation.bundles.forEach((bundle, index) => {
    if (bundle?.pseudos[0] !== allocation.func.pseudos[index]) return;
    if (bundle.pseudos.length > 1) tidy(allocation, bundle);
    if (sizeOf(bundle) > BRIEF_SIZE) bundle.recipe = recipeOf(allocation, bundle);
    assigner.weigh(bundle);
    if (bundle.register === undefined) queue.push(bundle);
  });
  queue.sort((one, other) => other.size - one.size);
  for (const bundle of queue) assigner.place(bundle, queue);
}

/** Puts the lists of a merged bundle in order, and drops the copies within it. */
function tidy(allocation: Allocation, bundle: Bundle): void {
  const isInner = (point: number): boolean => {
    const insn = allocation.insns[point]!;
    return allocation.isCopyAt[point] === 1 && insn.operands.every((side) => allocation.bundleOf(side) === bundle);
  };
  bundle.points = bundle.points
    .sort((one, other) => one - other)
    .filter((point, index, points) => point !== points[index - 1] && !isInner(point));
  // Since the ranges are disjoint, their starts and ends still alternate.
  bundle.ranges.sort((one, other) => one - other);
}

function sizeOf({ ranges }: Bundle): number {
  let size = 0;
  for (let index = 0; index < ranges.length; index += 2) size += ranges[index + 1] - ranges[index];
  return size;
}

class Assigner {
  /** By register: what it would cost the bundle in hand. */
  private readonly prices: number[] = [];
  private readonly isSaved: boolean[] = [];
  /** The bundles in the way of the last choice. */
  private victims: readonly Bundle[] = NO_BUNDLES;
  private loops: ReadonlyMap<number, InnerLoop> | undefined;

  constructor(private readonly allocation: Allocation) {
    const { allocatable, callSaved } = allocation.operands.machine.registers;
    for (const register of allocatable) this.isSaved[register] = callSaved.has(register);
  }

  weigh(bundle: Bundle): void {
    const size = (bundle.size = sizeOf(bundle));
    // The fewer registers it can take and the longer it needs one, the earlier its choice.
    if (this.isUrgent(bundle))
      bundle.weight = URGENT_WEIGHT * 3 ** (Math.min(size, 2) - 2 * bundle.allowed.members.length);
    else if (size <= BRIEF_SIZE && !bundle.whole) bundle.weight = BRIEF_WEIGHT;
    else bundle.weight = this.spillCostOf(bundle) / Math.sqrt(bundle.whole?.size ?? size);
  }

  /** Finds a place for it, and for all that it evicts. Pieces that can wait go to the end of the queue. */
  place(first: Bundle, queue: Bundle[]): void {
    const { allocation } = this;
    const homeless = [first];
    for (let bundle = homeless.pop(); bundle; bundle = homeless.pop()) {
      const register = this.choose(bundle);
      if (register !== undefined) {
        for (const victim of this.victims) {
          allocation.evict(victim);
          homeless.push(victim);
        }
        allocation.assign(bundle, register);
      } else if (this.isUrgent(bundle)) {
        const insns = bundle.points.map((point) => allocation.insns[point]!);
        throw impossible(allocation.operands, insns.find(({ kind }) => kind === 'asm') ?? insns[0]);
      } else
        for (const piece of spill(allocation, this.innerLoops(), bundle)) {
          this.weigh(piece);
          (this.isUrgent(piece) ? homeless : queue).push(piece);
        }
    }
  }

  private innerLoops(): ReadonlyMap<number, InnerLoop> {
    const { func, goal } = this.allocation;
    return (this.loops ??= goal.optimizes ? innerLoopsOf(func) : new Map<number, InnerLoop>());
  }

  private isUrgent(bundle: Bundle): boolean {
    return bundle.whole ? bundle.points.length === 1 && !bundle.loop : !this.allocation.isSpillable(bundle);
  }

  private spillCostOf({ points, recipe, whole, loop }: Bundle): number {
    if (loop) return loop.saving;
    const { insns, frequencies } = this.allocation;
    let cost = 0;
    // A piece is loaded or stored once in any case.
    for (let index = whole ? 1 : 0; index < points.length; index++)
      cost += frequencies[points[index]] * (insns[points[index]] === recipe ? -1 : recipe ? 1 : MEMORY_COST);
    return Math.max(cost, 0);
  }

  /** A register that is free, or worth making so. */
  private choose(bundle: Bundle): number | undefined {
    const { allocation, prices } = this;
    const { members } = bundle.allowed;
    this.setPrices(bundle);
    this.victims = NO_BUNDLES;
    let best: number | undefined;
    let least = Infinity;
    for (const register of members)
      if (prices[register] < least && allocation.isFree(register, bundle)) least = prices[(best = register)];
    if (best !== undefined) best = this.roomier(best, bundle);
    const isNeeded = bundle.weight >= BRIEF_WEIGHT;
    const limit = isNeeded ? Infinity : this.spillCostOf(bundle) + TRIFLE * 2;
    if (least > limit) [best, least] = [undefined, limit];
    const isSavedAroundCalls = best !== undefined && allocation.isLostInCalls(bundle, best);
    const mayEvict = this.isUrgent(bundle) || (bundle.evictions <= MAX_EVICTIONS && (!bundle.whole || bundle.loop));
    if ((best !== undefined && !isSavedAroundCalls) || !mayEvict) return best;

    const weight = bundle.loop ? (LOOP_ADVANTAGE * bundle.loop.saving) / Math.sqrt(bundle.size) : bundle.weight;
    // An eviction is worth only the part of its weight that it saves.
    const share = (register: number): number => (isNeeded ? 1 : Math.min((least - prices[register]) / limit, 1));
    let lightest = Infinity;
    for (const register of members) {
      if (prices[register] >= least) continue;
      const victims = this.victimsIn(register, bundle, Math.min(lightest, weight * share(register)));
      if (victims)
        [best, this.victims, lightest] = [register, victims, victims.reduce((sum, { weight }) => sum + weight, 0)];
    }
    return best;
  }

  /** One that costs the same and is also free for a while around a short bundle, so that the scheduler can move it. */
  private roomier(register: number, { ranges, size, allowed }: Bundle): number {
    const { prices } = this;
    const { goal, holders } = this.allocation;
    if (!goal.optimizes || size > 2 * ROOM || ranges.length > 2) return register;
    const around = [ranges[0] - ROOM, ranges[1] + ROOM];
    for (const other of allowed.members)
      if (prices[other] <= prices[register] + TRIFLE && !holders[other].overlaps(around)) return other;
    return register;
  }

  /** The insns that each register would add: copies that stay, and its saving around calls or in the prologue. */
  private setPrices(bundle: Bundle): void {
    const { allocation, prices } = this;
    const { members } = bundle.allowed;
    const { returnAddress } = allocation.operands.machine.registers;
    const aroundCalls = bundle.callFrequency * (bundle.recipe ? 1 : 2 * MEMORY_COST);
    for (const register of members) {
      const isNew = (this.isSaved[register] || register === returnAddress) && !allocation.isUsed[register];
      prices[register] = (isNew ? SAVE_COST : 0) + (this.isSaved[register] ? TRIFLE : 0);
      if (!this.isSaved[register] || allocation.isLostInCalls(bundle, register)) prices[register] += aroundCalls;
    }
    for (const point of bundle.points) {
      const partner = allocation.partnerAt(bundle, point);
      if (!partner) continue;
      const wanted = allocation.registerAt(partner, point);
      const other = allocation.bundleOf(partner);
      // A copy to or from a slot costs the same for all, and so may one whose other side is still to follow.
      if (wanted === undefined && (other!.pieces || bundle.allowed.isWithin(other!.allowed))) continue;
      for (const register of members)
        if (wanted === undefined ? !other!.allowed.has(register) : register !== wanted)
          prices[register] += allocation.frequencies[point];
    }
  }

  /** The bundles in the way, if together they weigh less than the limit. */
  private victimsIn(register: number, { ranges, loop, weight: own }: Bundle, limit: number): Bundle[] | undefined {
    let victims: Set<Bundle> | undefined;
    let weight = 0;
    const isTooHeavy = this.allocation.holders[register].overlaps(ranges, (holder) => {
      if (!holder || (holder.loop && own < BRIEF_WEIGHT)) return true;
      // A loop gains nothing if one of its values makes way for another.
      if (loop && holder.points[countUpTo(holder.points, loop.start - 1)] < loop.end) return true;
      if (victims?.has(holder)) return false;
      weight += holder.weight;
      if (weight < limit) (victims ??= new Set()).add(holder);
      return weight >= limit;
    });
    return isTooHeavy ? undefined : [...(victims ?? [])];
  }
}
