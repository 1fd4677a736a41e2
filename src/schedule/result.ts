// What scheduling gives, and the checker and the views take.
import type { Insn } from './program';

/** `to` issues after `from`, and at least `latency` cycles later. Both are positions in the block as it was given. */
export interface Dependence {
  readonly from: number;
  readonly to: number;
  /** An `order` keeps a call, a jump, a barrier or unwind information in place. */
  readonly kind: 'true' | 'anti' | 'output' | 'order';
  readonly latency: number;
  /** What it is about: a register's name, `memory`, or for an `order` its reason. */
  readonly through: string;
}

/** Insns issue in order, each in the first cycle in which its operands are ready and the automata take it. */
export interface Timing {
  /** Positions in the block, in order of issue. */
  readonly order: readonly number[];
  /** By position in the block; the first cycle is 0. */
  readonly cycleOf: readonly number[];
  /** Up to and including the cycle of the last issue. */
  readonly cycles: number;
}

/** `to` belongs to the iteration `distance` after that of `from`. */
export interface LoopDependence extends Dependence {
  readonly distance: number;
}

/** A loop whose iterations overlap, one starting every `interval` cycles. */
export interface ModuloSchedule {
  readonly interval: number;
  /** The least interval that the units allow, and the units that set it. */
  readonly resourceBound: { readonly interval: number; readonly units: readonly string[] };
  /** The least interval that the dependences allow, and the positions on a cycle of them that sets it. */
  readonly recurrenceBound: { readonly interval: number; readonly insns: readonly number[] };
  /** For each cycle of the interval, the positions that issue in it, in order. */
  readonly kernel: readonly (readonly number[])[];
  /** By position, within one iteration. Its stage is this divided by the interval. */
  readonly cycleOf: readonly number[];
  /** Registers are taken to be renamed, so these leave out their anti and output dependences. */
  readonly dependences: readonly LoopDependence[];
  /** How many copies of the kernel that renaming takes. */
  readonly copies: number;
}

export type Method = 'given order' | 'list' | 'branch and bound';

export interface ScheduledBlock extends Timing {
  /** The label before it, if any. */
  readonly label: string | undefined;
  /** In the order given. */
  readonly insns: readonly Insn[];
  readonly dependences: readonly Dependence[];
  readonly cyclesBefore: number;
  /** Proved: no order that keeps the dependences takes fewer cycles. */
  readonly optimal: boolean;
  readonly method: Method;
  readonly modulo?: ModuloSchedule;
}

export interface ScheduledFunction {
  readonly name: string;
  readonly blocks: readonly ScheduledBlock[];
}
