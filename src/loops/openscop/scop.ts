// What an OpenScop file says, as far as schedules need it.
import type { Located, Span } from '../../source/file';

/** One convex part of a relation. */
export interface Matrix {
  readonly outputs: number;
  readonly inputs: number;
  readonly locals: number;
  /** Each is 0 for `== 0` or 1 for `>= 0`, the coefficients of outputs, inputs, locals and parameters, and a constant. */
  readonly rows: readonly { readonly numbers: readonly bigint[]; readonly span: Span }[];
  readonly span: Span;
}

/** The union of its parts, which agree in their outputs and inputs. */
export interface Relation {
  readonly parts: readonly Matrix[];
  readonly span: Span;
}

export interface ScopStatement {
  readonly domain: Relation;
  readonly scattering: Relation;
  /** The names of the domain's outputs, if its body gives them. */
  readonly iterators: readonly Located[] | undefined;
}

export interface Scop {
  readonly context: Relation;
  readonly parameterCount: number;
  readonly parameters: readonly Located[] | undefined;
  readonly statements: readonly ScopStatement[];
  /** From `<coordinates>`. */
  readonly place:
    { readonly line: number; readonly column: number; readonly lastLine: number; readonly span: Span } | undefined;
  readonly span: Span;
}
