// All that the vectorizer knows of a machine: the vector modes and named patterns of its description, and their costs.
//
// Vector code is an ordinary typed tree with these additions:
// - A local of a `VectorType` is read and assigned like a scalar. No other operator of C applies to a vector.
// - A `pattern` node applies a named pattern. docs/adding-a-target.md lists the names, with operands and meanings.
// - A `vector` node is a constant. It needs only the `mov` of its mode.
// - A `convert` between vector types of one size keeps the bits. It costs nothing.
// - A `dereference` of a vector type loads or stores. That needs `mov`, which asks for an address that is a multiple of
//   the vector's size; or, if the type has a smaller `alignment`, `movmisalign`.
import type { Comparison } from '../../c/tree';
import type { ScalarType, VectorType } from '../../c/types';

/** One operation in the body of a loop, on vectors or on scalars. */
export interface Operation {
  /** A full name: `addv4si3`, `mulsf3`, `extendhisi2`, `movv4sf`, `movmisalignv4sf`, `cbranchdi4`. */
  readonly pattern: string;
  /** Of a move. Without it, that is a copy. */
  readonly access?: 'load' | 'store';
  /** Of `vec_cmp`, `vec_cmpu`, `cstore` and `cbranch`. Without it, that is `==`. */
  readonly comparison?: Comparison;
  /** The positions of the operations whose results it uses. Its own, or a later one, means that of the iteration before. */
  readonly inputs?: readonly number[];
}

export interface VectorUnit {
  /** In bytes, the largest first: the sizes of the vector modes that have a `mov`. Empty on a scalar machine. */
  readonly sizes: readonly number[];
  /** As it stands in the names of patterns: `si`, `df`, `v4sf`. The description need not have it. */
  modeOf(type: ScalarType | VectorType): string;
  /** Whether the description has a pattern of this full name, whose condition holds and which can be carried out. */
  has(pattern: string, comparison?: Comparison): boolean;
  /**
   * The cycles that one iteration of a loop with this body takes once it is under way, by the latencies and automata
   * of the chosen core. Without `inputs`, that is what issuing them takes. A missing scalar pattern counts as a call.
   */
  cyclesOf(body: readonly Operation[]): number;
}
