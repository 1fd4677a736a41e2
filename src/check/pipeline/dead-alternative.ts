import { addTo, ascending } from '../../common/collections';
import type { Alternative } from '../../description/pipeline/model';
import { usesOf } from '../../hazards/model';
import { quote } from '../../source/wording';
import type { Subject } from '../subject';
import { reachedAnywhere } from './cores';
import { twinsNote } from './witnesses';

/** Pairs of alternatives compared in one reservation. */
const MAX_PAIRS = 100_000;

/** The first alternative that fits is taken, so one that needs all that an earlier one does never is. */
export function checkAlternativesTaken({ description, reporter }: Subject): void {
  const { options, reservations, rules, units } = description.pipeline;
  if (options.has('ndfa')) return;
  // The further units of the later alternative may be just what such a set asks for.
  const demanding = new Set(
    rules.filter(({ kind, isFinal }) => kind === 'presence' && isFinal).map(({ unit }) => unit),
  );
  const alike = new Map<string, number[]>();
  for (const reservation of ascending(reachedAnywhere(description))) {
    const { alternatives } = reservations[reservation];
    if (alternatives.every((uses) => uses.length === alternatives[0].length)) continue;
    const key = alternatives.join(';');
    addTo(alike, key, reservation);
  }

  for (const [first, ...twins] of alike.values()) {
    const { name, alternatives, expressionSpan } = reservations[first];
    const pair = findContained(alternatives, (uses) => !uses.some((use) => demanding.has(use % units.length)));
    if (!pair) continue;
    const [earlier, later] = pair;
    const { unit, cycle } = usesOf(
      later.filter((use) => !earlier.includes(use)),
      units.length,
    )[0];
    reporter.warning(
      'dead-alternative',
      expressionSpan,
      `${quote(name)} never takes an alternative that adds ${quote(units[unit].name)} in cycle ${cycle} to an earlier one, which fits whenever it does`,
      ...twinsNote({ twins }, reservations),
    );
  }
}

function findContained(
  alternatives: readonly Alternative[],
  isPlain: (uses: Alternative) => boolean,
): [Alternative, Alternative] | undefined {
  for (let at = 1; at < alternatives.length && at * at < 2 * MAX_PAIRS; at++) {
    const later = new Set(alternatives[at]);
    const earlier = alternatives.slice(0, at).find((uses) => uses.every((use) => later.has(use)) && isPlain(uses));
    if (earlier) return [earlier, alternatives[at]];
  }
  return undefined;
}
