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

/** Gives equal alternatives one number. */
export class AlternativeNumbers {
  readonly alternatives: Alternative[] = [];
  private readonly byHash = new Map<number, number>();

  numberOf(uses: Alternative): number {
    for (let hash = hashOf(uses); ; hash++) {
      const number = this.byHash.get(hash);
      if (number === undefined) {
        this.byHash.set(hash, this.alternatives.length);
        return this.alternatives.push(uses) - 1;
      }
      if (areEqual(this.alternatives[number], uses)) return number;
    }
  }
}

function hashOf(uses: Alternative): number {
  let hash = 1;
  for (let at = 0; at < uses.length; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ uses[at], 0x9e3779b1);
  return hash >> 3;
}

export function areEqual(first: Alternative, second: Alternative): boolean {
  let at = 0;
  while (at < first.length && first[at] === second[at]) at++;
  return at === first.length && at === second.length;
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
  }, new Map());

  function inSequence(parts: readonly Timed[]): Timed {
    const uses: number[] = [];
    let cycles = 0;
    for (let index = 0; index < parts.length; index++) {
      const own = parts[index].uses;
      for (let at = 0; at < own.length; at++) uses.push(own[at] + cycles * unitCount);
      cycles += parts[index].cycles;
    }
    return { cycles, uses };
  }

  return perTerm((term) => {
    const all = timed(term);
    if (all.length === 1) return [all[0].uses];
    const numbers = new AlternativeNumbers();
    all.forEach(({ uses }) => numbers.numberOf(uses));
    return numbers.alternatives;
  }, new Map());
}

const together = (parts: readonly Timed[]): Timed =>
  parts.reduce((left, right) => ({ cycles: Math.max(left.cycles, right.cycles), uses: merge(left.uses, right.uses) }));

function merge(left: Alternative, right: Alternative): Alternative {
  const uses: number[] = [];
  let at = 0;
  for (let index = 0; index < left.length; index++) {
    for (; at < right.length && right[at] <= left[index]; at++) if (right[at] < left[index]) uses.push(right[at]);
    uses.push(left[index]);
  }
  while (at < right.length) uses.push(right[at++]);
  return uses;
}

/** Joins one option of each part, in every way. */
function joinEachWay(parts: readonly (readonly Timed[])[], join: (picked: readonly Timed[]) => Timed): Timed[] {
  const joined: Timed[] = [];
  const picks = parts.map(() => 0);
  const picked = parts.map((options) => options[0]);
  for (let position = 0; position >= 0;) {
    joined.push(join(picked));
    for (position = parts.length - 1; position >= 0; position--) {
      picks[position] = (picks[position] + 1) % parts[position].length;
      picked[position] = parts[position][picks[position]];
      if (picks[position] > 0) break;
    }
  }
  return joined;
}
