// The state of one function's allocation: its bundles of live ranges, and which of them hold which register.
import { operandOf, registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { RtlFunction } from '../ir/function';
import type { Insn } from '../ir/insn';
import { Liveness, countUpTo, readAt, type Ranges } from '../ir/liveness';
import { FIRST_PSEUDO } from '../ir/values';
import type { Goal } from '../options';
import { Bundle } from './bundle';
import type { RegisterClass } from './classes';
import { Intervals } from './intervals';
import { isCopy, numberOf, wider, type Operands } from './operands';

/** Even what never runs takes room. */
const LEAST_FREQUENCY = 1e-6;
/** What the size of a save and a restore counts for, as a frequency. */
const CALL_SIZE = 0.002;

/** The pseudos of a bundle that an insn reads and writes. No two of them are live at once. */
interface Access {
  read?: Rtl;
  written?: Rtl;
  isEarly?: boolean;
}

export class Allocation {
  readonly liveness: Liveness;
  /** By point. The end of a block has none. */
  readonly insns: (Insn | undefined)[] = [];
  readonly frequencies: Float64Array;
  readonly isCopyAt: Uint8Array;
  /** By number less `FIRST_PSEUDO`. */
  readonly bundles: (Bundle | undefined)[];
  /** By number. What has no owner is the register's own live range. */
  readonly holders: Intervals<Bundle | undefined>[] = [];
  /** By number: whether the function needs it so far. */
  readonly isUsed = new Uint8Array(FIRST_PSEUDO);
  /** By point, for an insn that has a slot in place of a register: the alternative that allows it. */
  readonly inMemory = new Map<number, number>();
  /** Where each call reads its arguments. */
  private readonly calls: number[] = [];
  /** The sum of the frequencies of that many calls. */
  private readonly callSums = [0];

  constructor(
    readonly operands: Operands,
    readonly func: RtlFunction,
    private readonly classes: readonly RegisterClass[],
    readonly goal: Goal,
  ) {
    const { registers } = operands.machine;
    this.liveness = new Liveness(func, operands.accesses);
    this.frequencies = new Float64Array(this.liveness.blockAt.length);
    this.isCopyAt = new Uint8Array(this.frequencies.length);
    for (const block of func.blocks) {
      const frequency = goal.prefersSize ? 1 : Math.max(block.frequency, LEAST_FREQUENCY);
      for (const insn of block.insns) {
        if (insn.kind === 'call') {
          this.calls.push(readAt(this.insns.length));
          this.callSums.push(this.callSums.at(-1)! + frequency + CALL_SIZE);
        }
        this.isCopyAt[this.insns.length] = Number(isCopy(insn));
        this.frequencies[this.insns.push(insn) - 1] = frequency;
      }
      this.frequencies[this.insns.push(undefined) - 1] = frequency;
    }
    for (const register of registers.allocatable) {
      const isSetAside = func.hasDynamicStack && register === registers.framePointer;
      const ranges = isSetAside ? [0, readAt(this.insns.length)] : this.liveness.rangesOf(register);
      (this.holders[register] = new Intervals()).add(ranges, undefined);
      if (ranges.length > 0) this.isUsed[register] = 1;
    }
    if (this.calls.length > 0) this.isUsed[registers.returnAddress] = 1;
    this.bundles = func.pseudos.map((pseudo) => this.bundleFor(pseudo));
  }

  /** Absent for a hard register. */
  bundleOf(register: Rtl): Bundle | undefined {
    const number = numberOf(register);
    return number < FIRST_PSEUDO ? undefined : this.bundles[number - FIRST_PSEUDO];
  }

  /** The hard register that stands for a `reg` or `subreg` in one insn, if there is one yet. */
  registerAt(register: Rtl, point: number): number | undefined {
    const bundle = this.bundleOf(register);
    return bundle ? (bundle.pieces?.get(point) ?? bundle).register : numberOf(register);
  }

  /** If the insn at a point copies a bundle to or from something else: that. */
  partnerAt(bundle: Bundle, point: number): Rtl | undefined {
    if (!this.isCopyAt[point]) return undefined;
    const insn = this.insns[point]!;
    const to = operandOf(insn.pattern, 0);
    const from = operandOf(insn.pattern, 1);
    return this.bundleOf(to) === (bundle.whole ?? bundle) ? from : to;
  }

  accessAt(whole: Bundle, point: number): Access {
    const access: Access = {};
    this.operands.accesses(
      this.insns[point]!,
      (reg) => this.bundleOf(reg) === whole && (access.read = reg),
      (reg, isEarly) => this.bundleOf(reg) === whole && Object.assign(access, { written: reg, isEarly }),
    );
    return access;
  }

  /** Whether the moves of its modes can take it to memory and back. */
  isSpillable({ pseudos, allowed }: Bundle): boolean {
    return allowed.isWithin(this.operands.classes.holding(pseudos[0].mode));
  }

  /** Whether it must be saved around calls if it gets this register. */
  isLostInCalls({ pseudos, callFrequency }: Bundle, register: number): boolean {
    return callFrequency > 0 && !this.operands.machine.isKeptByCalls(register, pseudos.reduce(wider).mode);
  }

  isFree(register: number, { ranges }: Bundle): boolean {
    return !this.holders[register].overlaps(ranges);
  }

  assign(bundle: Bundle, register: number): void {
    bundle.register = register;
    this.holders[register].add(bundle.ranges, bundle);
    this.isUsed[register] = 1;
  }

  evict(bundle: Bundle): void {
    this.holders[bundle.register!].remove(bundle.ranges);
    bundle.register = undefined;
    bundle.evictions++;
  }

  callFrequencyIn(ranges: Ranges): number {
    if (this.calls.length === 0) return 0;
    let sum = 0;
    this.forEachRunOfCalls(
      ranges,
      (first, end) => (sum += Math.max(this.callSums[end] - this.callSums[first], CALL_SIZE)),
    );
    return sum;
  }

  /** The points of the calls that the ranges are live across. */
  callsIn(ranges: Ranges): number[] {
    const points: number[] = [];
    this.forEachRunOfCalls(ranges, (first, end) => {
      for (let index = first; index < end; index++) points.push(this.calls[index] / 2);
    });
    return points;
  }

  private forEachRunOfCalls(ranges: Ranges, visit: (first: number, end: number) => void): void {
    for (let index = 0; index < ranges.length; index += 2) {
      // A call is never the last point of its block, so what outlives it is still live at the next.
      if (ranges[index + 1] - ranges[index] < 3) continue;
      const first = countUpTo(this.calls, ranges[index] - 1);
      const end = countUpTo(this.calls, ranges[index + 1] - 3, first);
      if (first < end) visit(first, end);
    }
  }

  private bundleFor(pseudo: Rtl): Bundle | undefined {
    const number = registerOf(pseudo);
    const ranges = this.liveness.rangesOf(number);
    if (ranges.length === 0) return undefined;
    const allowed = this.classes[number - FIRST_PSEUDO];
    return new Bundle([pseudo], ranges, this.liveness.pointsOf(number), allowed, this.callFrequencyIn(ranges));
  }
}
