// The first pattern that matches wins, so two that changed places matter if some RTL may match both.
import { groupBy, memoized } from '../../common/collections';
import { conjunctsOf } from '../../description/c-text';
import type { Rtl } from '../../runtime/rtl';
import { keepsOrder } from '../items';
import type { Both, Changes } from '../model';
import type { PatternItem } from './insns';
import { Overlap } from './overlap';

type Pair = Both<PatternItem>;

/** A `parallel` is matched whole, and a `sequence` of insns as far as the shorter goes. */
export type Shape = 'parallel' | 'sequence';

interface Candidate {
  readonly item: PatternItem;
  readonly oldIndex: number;
  readonly parts: readonly Rtl[];
  readonly operation: string | undefined;
}

function partsOf(pattern: readonly Rtl[], shape: Shape): Rtl[] {
  const parts = Overlap.resolved(pattern);
  if (shape === 'sequence') return parts.filter(({ code }) => code !== 'match_scratch' && code !== 'match_operand');
  return parts.length === 1 ? parts : [{ code: 'parallel', mode: 'VOID', fields: [parts] }];
}

/** `candidates` are in the new order. As in an insertion sort, the time is linear plus one step for each inversion. */
function forEachInversion(
  candidates: readonly Candidate[],
  visit: (first: Candidate, second: Candidate) => void,
): void {
  const byOldOrder: Candidate[] = [];
  for (const second of candidates) {
    let at = byOldOrder.length;
    for (; at > 0 && byOldOrder[at - 1].oldIndex > second.oldIndex; at--) {
      visit(byOldOrder[at - 1], second);
      byOldOrder[at] = byOldOrder[at - 1];
    }
    byOldOrder[at] = second;
  }
}

/** The negation of a conjunct that is a name or a call. */
const negationOf = (conjunct: string): string | undefined =>
  /^!\w+(?: \([^()]*\))?$/.test(conjunct) ? conjunct.slice(1) : undefined;

export function findReordered(pairs: readonly Pair[], shape: Shape, overlap: Overlap): Changes['reordered'] {
  if (keepsOrder(pairs)) return [];
  const candidates = pairs.map(({ old: { index }, new: item }): Candidate => {
    const parts = partsOf(item.pattern, shape);
    return { item, oldIndex: index, parts, operation: parts[0] && overlap.operationOf(parts[0]) };
  });
  const conjuncts = memoized(conjunctsOf);
  const denies = (one: PatternItem, other: PatternItem): boolean =>
    conjuncts(one.fields.condition).some(
      (conjunct) => conjunct === '0' || conjuncts(other.fields.condition).includes(negationOf(conjunct)!),
    );

  const reordered: { first: string; second: string }[] = [];
  const visit = (first: Candidate, second: Candidate): void => {
    const [one, other] = [first.item, second.item];
    if (overlap.mayStartAlike(first.parts, second.parts) && !denies(one, other) && !denies(other, one))
      reordered.push({ first: one.label, second: other.label });
  };
  // Only patterns of one operation, and those that take any, can meet.
  const byOperation = groupBy(candidates.keys(), (at) => candidates[at].operation);
  const open = byOperation.get(undefined) ?? [];
  for (const [operation, own] of byOperation) {
    const group = operation === undefined ? own : [...own, ...open].sort((a, b) => a - b);
    forEachInversion(
      group.map((at) => candidates[at]),
      (first, second) => {
        if (first.operation === operation || second.operation === operation) visit(first, second);
      },
    );
  }
  return reordered;
}
