// Which reservation each insn gets on each core. Reservations are numbered as in the pipeline.

export interface InsnAlternative {
  readonly code: number;
  readonly alternative: number;
  /** False where no scheduler need meet it: it is a peephole, or its template is `#` or empty. */
  readonly isReal: boolean;
}

/** What an alternative gets on one core. Where C decides, it has several reservations, or one and perhaps none. */
export interface Outcome {
  /** Ascending. */
  readonly reservations: readonly number[];
  readonly mayHaveNone: boolean;
}

export interface TypeCoverage {
  readonly type: string;
  /**
   * Of the real alternatives of this type: `unused` if there is none, `missing` if none has a reservation, `partial`
   * if some surely have none, `uncertain` if C decides whether some have one, and else `covered`.
   */
  readonly status: 'covered' | 'uncertain' | 'partial' | 'missing' | 'unused';
  /** Those that an alternative of this type may get, ascending. */
  readonly reservations: readonly number[];
  /** The groups that have real alternatives and, with this type, surely no reservation. */
  readonly uncoveredGroups: readonly number[];
}

export interface Core {
  /** Empty for the implicit one. */
  readonly name: string;
  /** Those whose tests can hold on this core, whether or not an insn gets them. */
  readonly reservations: readonly number[];
  /** Those that some insn, or an asm statement, may get. */
  readonly reached: readonly number[];
  /** By group. */
  readonly outcomes: readonly Outcome[];
  /** In the order of `Coverage.types`. */
  readonly types: readonly TypeCoverage[];
}

export interface Coverage {
  /** Absent if there is only the implicit core. */
  readonly coreAttribute: string | undefined;
  /** Absent if no reservation tests an attribute with a list of values. Then all insns have the one type `''`. */
  readonly typeAttribute: string | undefined;
  readonly types: readonly string[];
  readonly cores: readonly Core[];
  /** Alternatives that no reservation can tell apart. The last stands for asm statements, and has no members. */
  readonly groups: readonly (readonly InsnAlternative[])[];
  /** By insn code and alternative. An insn without constraints has one alternative, and an expander none. */
  readonly groupOf: readonly (readonly number[])[];
}
