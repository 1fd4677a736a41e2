// What can be said of a term without listing its alternatives.
import { partsOf, perTerm, type Term } from './expression';

interface Measure {
  /** Of the longest alternative. */
  readonly cycles: number;
  /** At most this many cycles pass before what follows the term begins. */
  readonly leastCycles: number;
  readonly alternatives: number;
  /** Units and `nothing`s in the largest alternative. */
  readonly uses: number;
  readonly height: number;
}

const LEAF: Measure = { cycles: 1, leastCycles: 1, alternatives: 1, uses: 1, height: 0 };

export const measure: (term: Term) => Measure = perTerm((term) => {
  const parts = partsOf(term);
  if (parts.length === 0) return LEAF;
  const isSequence = term.kind === 'sequence';
  const isChoice = term.kind === 'choice';
  let { cycles, leastCycles, alternatives, uses, height } = measure(parts[0]);
  for (let index = 1; index < parts.length; index++) {
    const part = measure(parts[index]);
    cycles = isSequence ? cycles + part.cycles : Math.max(cycles, part.cycles);
    // Under `+` the longest operand would be exact. GCC takes the shortest, and unminimized state counts show it.
    leastCycles = isSequence ? leastCycles + part.leastCycles : Math.min(leastCycles, part.leastCycles);
    alternatives = isChoice ? alternatives + part.alternatives : alternatives * part.alternatives;
    uses = isChoice ? Math.max(uses, part.uses) : uses + part.uses;
    height = Math.max(height, part.height);
  }
  const times = term.kind === 'repeat' ? term.times : 1;
  return {
    cycles: times * cycles,
    leastCycles: times * leastCycles,
    alternatives: alternatives ** times,
    uses: times * uses,
    height: 1 + height,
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
