// The first pattern that matches wins, so two that changed places matter if some RTL may match both.
import type { Rtl } from '../../runtime/rtl';
import { conjunctsOf } from '../c-text';
import { memoized } from '../groups';
import type { Both, Changes } from '../model';
import type { PatternItem } from './insns';
import { Overlap } from './overlap';

type Pair = Both<PatternItem>;

/** A `parallel` is matched whole, and a `sequence` of insns as far as the shorter goes. */
export type Shape = 'parallel' | 'sequence';

/** `pairs` are in the new order. The time is that of an insertion sort: linear, plus one step for each inversion. */
function forEachInversion(pairs: readonly Pair[], visit: (first: Pair, second: Pair) => void): void {
  const byOldOrder: Pair[] = [];
  for (const second of pairs) {
    let at = byOldOrder.length;
    for (; at > 0 && byOldOrder[at - 1].old.index > second.old.index; at--) {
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
  const partsOf = memoized(({ pattern }: PatternItem): Rtl[] => {
    const parts = Overlap.resolved(pattern);
    if (shape === 'sequence') return parts.filter(({ code }) => code !== 'match_scratch' && code !== 'match_operand');
    return parts.length === 1 ? parts : [{ code: 'parallel', mode: 'VOID', fields: [parts] }];
  });
  const conjuncts = memoized(conjunctsOf);
  const denies = (one: PatternItem, other: PatternItem): boolean =>
    conjuncts(one.fields.condition).some(
      (conjunct) => conjunct === '0' || conjuncts(other.fields.condition).includes(negationOf(conjunct)!),
    );

  const reordered: { first: string; second: string }[] = [];
  forEachInversion(pairs, ({ new: first }, { new: second }) => {
    if (overlap.mayStartAlike(partsOf(first), partsOf(second)) && !denies(first, second) && !denies(second, first))
      reordered.push({ first: first.label, second: second.label });
  });
  return reordered;
}
