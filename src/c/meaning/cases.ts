// The cases of one switch: checked, cut to the range of the index, and sorted.
import { byValue } from '../../common/integers';
import type { Span } from '../../source/file';
import { note, type Reporter } from '../../source/reporter';
import type { Case } from '../tree';
import { type IntegerType, rangeOf } from '../types';
import { describe } from './type-rules';

export interface WrittenCase extends Case {
  readonly span: Span;
}

/** `written` is in the order of the text. `type` is that of the index before promotion. */
export function settleCases(
  written: readonly WrittenCase[],
  type: IntegerType,
  promoted: IntegerType,
  reporter: Reporter,
): Case[] {
  const ordered: (WrittenCase & { order: number })[] = [];
  for (const [order, { low: from, high: to, label, span }] of written.entries()) {
    const low = converted(from, promoted, span, reporter);
    const high = to === from ? low : converted(to, promoted, span, reporter);
    if (low <= high) ordered.push({ low, high, label, span, order });
    else
      reporter.warning('empty-case-range', span, `the range ${low} ... ${high} is empty, so this case never matches`);
  }
  ordered.sort((a, b) => byValue(a.low, b.low));

  const [least, greatest] = rangeOf(type);
  const cases: Case[] = [];
  let furthest: (typeof ordered)[number] | undefined;
  for (const next of ordered) {
    if (furthest && next.low <= furthest.high) {
      if (furthest.order < next.order) reportOverlap(furthest, next, reporter);
      else reportOverlap(next, furthest, reporter);
      if (next.high > furthest.high) furthest = next;
      continue;
    }
    furthest = next;
    const low = next.low < least ? least : next.low;
    const high = next.high > greatest ? greatest : next.high;
    if (low <= high) cases.push({ low, high, label: next.label });
    if (low === next.low && high === next.high) continue;
    const outcome = low <= high ? `only ${spell({ low, high })} can match` : 'it never matches';
    const range = `the range of ${describe(type)}, ${least} to ${greatest}`;
    reporter.warning('case-out-of-range', next.span, `case ${spell(next)} exceeds ${range}, so ${outcome}`);
  }
  return cases;
}

const spell = ({ low, high }: Pick<Case, 'low' | 'high'>): string => (low === high ? `${low}` : `${low} ... ${high}`);

/** A change of sign alone, as of -1 for an unsigned index, is usual and passes in silence. */
function converted(value: bigint, type: IntegerType, span: Span, reporter: Reporter): bigint {
  const [signed, unsigned] = [BigInt.asIntN(type.size * 8, value), BigInt.asUintN(type.size * 8, value)];
  const result = type.isSigned ? signed : unsigned;
  if (value !== signed && value !== unsigned)
    reporter.warning('case-out-of-range', span, `case ${value} does not fit ${describe(type)}, and becomes ${result}`);
  return result;
}

function reportOverlap(first: WrittenCase, second: WrittenCase, reporter: Reporter): void {
  const isDuplicate = first.low === second.low && first.high === second.high;
  const message = isDuplicate
    ? `duplicate case ${spell(second)}`
    : `case ${spell(second)} overlaps case ${spell(first)}`;
  reporter.error(second.span, message, note(first.span, 'the first case is here'));
}
