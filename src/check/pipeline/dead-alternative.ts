import type { Alternative, Pipeline } from '../../description/pipeline/model';
import { usesOf } from '../../hazards/model';
import { quote } from '../../source/wording';
import type { Subject } from '../subject';
import { reachedAnywhere } from './cores';
import { twinsNote } from './witnesses';

/** Pairs of alternatives compared in one reservation. */
const MAX_PAIRS = 100_000;

/** The first alternative that fits is taken, so one that needs all that an earlier one does never is. */
export function checkAlternativesTaken({ description, reporter }: Subject): void {
  const { pipeline } = description;
  const { options, reservations, rules, units } = pipeline;
  if (options.has('ndfa')) return;
  // The further units of the later alternative may be just what such a set asks for.
  const demanding = new Set(
    rules.filter(({ kind, isFinal }) => kind === 'presence' && isFinal).map(({ unit }) => unit),
  );
  const alike = new Map<string, number[]>();
  for (const reservation of [...reachedAnywhere(description)].sort((a, b) => a - b)) {
    const { alternatives } = reservations[reservation];
    if (alternatives.every((uses) => uses.length === alternatives[0].length)) continue;
    const key = alternatives.join(';');
    if (!alike.get(key)?.push(reservation)) alike.set(key, [reservation]);
  }

  for (const [first, ...twins] of alike.values()) {
    const { name, alternatives, expressionSpan } = reservations[first];
    const pair = findContained(alternatives, (uses) => !uses.some((use) => demanding.has(use % units.length)));
    if (!pair) continue;
    const [earlier, later] = pair.map((uses) => quote(spellAlternative(uses, pipeline)));
    reporter.warning(
      'dead-alternative',
      expressionSpan,
      `${quote(name)} never takes its alternative ${later}, since the earlier ${earlier} fits whenever that does`,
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

function spellAlternative(uses: Alternative, { units }: Pipeline): string {
  const cycles: string[][] = [];
  for (const { unit, cycle } of usesOf(uses, units.length)) (cycles[cycle] ??= []).push(units[unit].name);
  const runs: { text: string; times: number }[] = [];
  for (const text of Array.from(cycles, (names) => names?.join('+') ?? 'nothing')) {
    if (runs.at(-1)?.text === text) runs.at(-1)!.times++;
    else runs.push({ text, times: 1 });
  }
  const spellRun = ({ text, times }: (typeof runs)[number]): string =>
    times === 1 ? text : `${text.includes('+') ? `(${text})` : text}*${times}`;
  return runs.map(spellRun).join(', ') || 'nothing';
}
