/** Bounds on input, far above any real port, so that a slip is refused at once instead of exhausting the machine. */
export const LIMITS = {
  /** Brackets within brackets, in a form or a reservation; also named reservations and predicates within others. */
  nesting: 500,
  includeDepth: 100,
  includes: 10_000,
  /** Values of one iterator, and copies of one form. */
  iteratorCopies: 100_000,
  /** Values of all iterators and their attributes together. */
  totalValues: 1_000_000,
  /** Copies of all forms together. */
  totalCopies: 2_000_000,
  /** Rounds of `<attribute>` values that hold further attributes. */
  attributeRounds: 50,
  /** Characters that attributes may add to one string. */
  attributeGrowth: 1_000_000,
  /** The count after `*`, and the cycles of a whole reservation. */
  cycles: 10_000,
  /** Expressions that `repeated` adds to one form. */
  repeated: 100_000,
  /** Ways to make one reservation. */
  alternatives: 100_000,
  /** Unit uses over all the alternatives of one reservation. */
  unitUses: 10_000_000,
  /** GCC's own bound. */
  operands: 40,
} as const;
