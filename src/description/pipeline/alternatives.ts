import { perTerm, type Term } from './expression';
import type { Alternative } from './model';

interface Timed {
  readonly cycles: number;
  readonly uses: Alternative;
}

/** Drops all but the first of the items that have one key. */
export function distinct<T>(items: readonly T[], keyOf: (item: T) => string): readonly T[] {
  if (items.length < 2) return items;
  const seen = new Set<string>();
  return items.filter((item) => seen.size < seen.add(keyOf(item)).size);
}

/** Makes the function that lists a term's alternatives in the order they are tried: the leftmost choice changes last. */
export function alternativesLister(unitCount: number): (term: Term) => readonly Alternative[] {
  const timed: (term: Term) => readonly Timed[] = perTerm((term) => {
    switch (term.kind) {
      case 'nothing':
        return [{ cycles: 1, uses: [] }];
      case 'unit':
        return [{ cycles: 1, uses: [term.unit] }];
      case 'choice':
        return term.operands.flatMap(timed);
      case 'repeat':
        return joinEachWay(Array<readonly Timed[]>(term.times).fill(timed(term.operand)), inSequence);
      default:
        return joinEachWay(term.operands.map(timed), term.kind === 'sequence' ? inSequence : together);
    }
  });

  function inSequence(parts: readonly Timed[]): Timed {
    const uses: number[] = [];
    let cycles = 0;
    for (const part of parts) {
      for (const use of part.uses) uses.push(use + cycles * unitCount);
      cycles += part.cycles;
    }
    return { cycles, uses };
  }

  return perTerm((term) =>
    distinct(
      timed(term).map(({ uses }) => uses),
      String,
    ),
  );
}

const together = (parts: readonly Timed[]): Timed => ({
  cycles: parts.reduce((most, { cycles }) => Math.max(most, cycles), 0),
  uses: [...new Set(parts.flatMap(({ uses }) => uses))].sort((a, b) => a - b),
});

/** Joins one option of each part, in every way. */
function joinEachWay(parts: readonly (readonly Timed[])[], join: (picked: readonly Timed[]) => Timed): Timed[] {
  const joined: Timed[] = [];
  const picks = parts.map(() => 0);
  for (let position = 0; position >= 0;) {
    joined.push(join(picks.map((pick, part) => parts[part][pick])));
    for (position = parts.length - 1; position >= 0 && ++picks[position] === parts[position].length; position--)
      picks[position] = 0;
  }
  return joined;
}
