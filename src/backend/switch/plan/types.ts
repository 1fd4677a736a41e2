// A switch's plan, as data. Planning never looks inside a block.
import type { Rtl } from '../../../runtime/rtl';
import type { Block } from '../../ir/insn';

/** Inclusive, and signed or not as the index is. */
export interface Interval {
  readonly low: bigint;
  readonly high: bigint;
}

export const sizeOf = ({ low, high }: Interval): number => Number(high - low) + 1;

export const totalWeight = (parts: readonly { readonly weight: number }[]): number =>
  parts.reduce((sum, { weight }) => sum + weight, 0);

/** Values with one target. A value in no segment cannot occur. The weights of a switch add up to 1. */
export interface Segment extends Interval {
  readonly target: Block;
  readonly weight: number;
}

/** The bits of a number, sign-extended from its mode, or else an offset from a symbol. */
export interface Constant {
  readonly symbol?: Rtl;
  readonly value: bigint;
}

/** A pseudo, or memory whose address is a register or a symbol, plus an offset. */
export interface Write {
  readonly place: Rtl;
  readonly constant: Constant;
}

/** What an arm does, if it only writes constants and goes on to `join`. Stores are in their order. */
export interface Arm {
  readonly join: Block;
  readonly registers: ReadonlyMap<Rtl, Constant>;
  readonly stores: readonly Write[];
}

/** How one value follows from the offset of the index in its cluster. */
export type Formula =
  | { readonly form: 'constant'; readonly constant: Constant }
  | { readonly form: 'progression'; readonly first: bigint; readonly step: bigint }
  | { readonly form: 'packed'; readonly bits: bigint; readonly width: number; readonly bias: bigint }
  | {
      readonly form: 'array';
      readonly elements: readonly (Constant | undefined)[];
      readonly size: number;
      readonly isSigned: boolean;
    };

/** Goes to `target` if the offset of the index is among `members`. */
export interface MemberTest {
  readonly members: readonly number[];
  readonly target: Block;
  readonly probability: number;
}

/** Both lists are as long as a power of two. Keys are sign-extended from the mode of the index. */
export interface Hash {
  readonly multiplier: bigint;
  /** By bucket. */
  readonly displacements: readonly number[];
  /** By slot. */
  readonly keys: readonly bigint[];
}

/** Values that are told apart without comparisons. `cost` is in instructions, once the offset is at hand. */
export type Cluster = Interval & { readonly weight: number; readonly cost: number } & (
    | { readonly kind: 'range'; readonly target: Block }
    | { readonly kind: 'table'; readonly entries: readonly Block[] }
    | { readonly kind: 'bits'; readonly tests: readonly MemberTest[]; readonly rest: Block }
    /** `found` is a table or a lookup, over the slots. */
    | { readonly kind: 'hash'; readonly hash: Hash; readonly found: Cluster; readonly miss: Block }
    | { readonly kind: 'search'; readonly starts: readonly bigint[]; readonly found: Cluster }
    | {
        readonly kind: 'lookup';
        /** For the values that pick no constants. */
        readonly guard: MemberTest | undefined;
        readonly columns: readonly { readonly place: Rtl; readonly formula: Formula }[];
        readonly join: Block;
      }
  );

export type Comparison = 'eq' | 'lt' | 'le';

export type Test = { readonly code: Comparison; readonly value: bigint } | ({ readonly code: 'within' } & Interval);

export type Decision =
  | Cluster
  | {
      readonly kind: 'test';
      readonly test: Test;
      /** That it holds, once it is reached. */
      readonly probability: number;
      readonly yes: Decision;
      readonly no: Decision;
    };

export interface Plan {
  /** The values that are tested before all else. */
  readonly peeled: readonly Interval[];
  readonly clusters: readonly Cluster[];
  readonly tree: Decision;
  /** The instructions that one dispatch is expected to take. */
  readonly cost: number;
  readonly isOptimal: boolean;
}

/** In instructions. */
export interface Costs {
  compare(code: Comparison, value: bigint): number;
  /** A second branch on the comparison just made. */
  readonly branchAgain: number;
  subtract(value: bigint): number;
  constant(value: bigint): number;
  /** From an offset to the target. Absent if the machine has no jump tables. */
  readonly table: number | undefined;
  /** From an offset to an element of this many bytes. */
  load(size: number): number;
  /** A branch on one of so many bits. */
  bitTest(bits: number): number;
  /** From the index to a slot whose key it is. */
  hash(): number;
}

export interface Setting {
  readonly costs: Costs;
  readonly tableThreshold: number;
  readonly wordBits: number;
  readonly indexBits: number;
  readonly prefersSize: boolean;
  /** Absent where lookups are not wanted. */
  readonly arms?: {
    of(target: Block): Arm;
    /** What a pseudo is known to hold before the switch. */
    readonly before: ReadonlyMap<Rtl, Constant>;
  };
}
