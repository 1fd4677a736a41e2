// What can be said of a term without listing its alternatives.
import { partsOf, perTerm, type Term } from './expression';

export interface Measure {
  /** Of the longest alternative. */
  readonly cycles: number;
  /** At most this many cycles pass before what follows the term begins. */
  readonly leastCycles: number;
  readonly alternatives: number;
  /** Units and `nothing`s in the largest alternative. */
  readonly uses: number;
  readonly height: number;
}

const sum = (a: number, b: number): number => a + b;
const product = (a: number, b: number): number => a * b;
const most = (a: number, b: number): number => Math.max(a, b);
const least = (a: number, b: number): number => Math.min(a, b);

export const measure: (term: Term) => Measure = perTerm((term) => {
  const parts = partsOf(term).map(measure);
  if (parts.length === 0) return { cycles: 1, leastCycles: 1, alternatives: 1, uses: 1, height: 0 };
  const over = (key: keyof Measure, join: (a: number, b: number) => number): number =>
    parts.map((part) => part[key]).reduce(join);
  const times = term.kind === 'repeat' ? term.times : 1;
  return {
    cycles: times * over('cycles', term.kind === 'sequence' ? sum : most),
    // Under `+` the longest operand would be exact. GCC takes the shortest, and unminimized state counts show it.
    leastCycles: times * over('leastCycles', term.kind === 'sequence' ? sum : least),
    alternatives: over('alternatives', term.kind === 'choice' ? sum : product) ** times,
    uses: times * over('uses', term.kind === 'choice' ? most : sum),
    height: 1 + over('height', most),
  };
});

/** For each unit, a cycle before which none of these terms uses it. */
export function earliestUses(terms: Iterable<Term>, unitCount: number): number[] {
  const earliest = Array<number>(unitCount).fill(Infinity);
  const visited = new Map<Term, number>();
  const visit = (term: Term, cycle: number): void => {
    if (term.kind === 'unit') earliest[term.unit] = Math.min(earliest[term.unit], cycle);
    else if (cycle < (visited.get(term) ?? Infinity)) {
      visited.set(term, cycle);
      let start = cycle;
      for (const part of partsOf(term)) {
        visit(part, start);
        if (term.kind === 'sequence') start += measure(part).leastCycles;
      }
    }
  };
  for (const term of terms) visit(term, 0);
  return earliest;
}
