import { locatedAt, numberAt, spanOfField, textAt } from '../../rtl/rtx';
import type { Located } from '../../source/file';
import { note, type Reporter } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { Form } from '../expand/forms';
import { globMatcher, isGlob } from './glob';
import type { Bypass, Complain, Pipeline, Reservation } from './model';
import { namesAt } from './units';

export function readBypasses(
  forms: readonly Form[],
  reservations: readonly Reservation[],
  complain: Complain,
  reporter: Reporter,
): Pick<Pipeline, 'bypasses' | 'maximalLatencies'> {
  const names = reservations.map(({ name }) => name);
  const index = new Map(names.map((name, at) => [name, at]));
  const globs = new Map<string, number[]>();
  const matching = (pattern: Located): number[] => {
    const { text } = pattern;
    if (isGlob(text) && !globs.has(text)) {
      const matched = names.filter(globMatcher(text));
      globs.set(
        text,
        matched.map((name) => index.get(name)!),
      );
    }
    const found = globs.get(text) ?? (index.has(text) ? [index.get(text)!] : []);
    if (found.length === 0)
      reporter.unknown(pattern.span, `no insn reservation matches ${quote(text)}`, text, () => index.keys());
    return found;
  };

  const written = forms.map(({ rtx }): Bypass => {
    const [latency, span] = [numberAt(rtx, 0), spanOfField(rtx, 0)];
    if (latency < 0)
      reporter.error(
        span,
        `the bypass from ${quote(textAt(rtx, 1))} to ${quote(textAt(rtx, 2))} has a negative latency`,
      );
    const [producers, consumers] = [1, 2].map((field) => namesAt(locatedAt(rtx, field), reporter).flatMap(matching));
    return { latency, producers, consumers, guard: textAt(rtx, 3), guardSpan: spanOfField(rtx, 3), span };
  });

  const maximalLatencies = settlePairs(written, reservations, complain);
  const bypasses = written.map((bypass) => ({
    ...bypass,
    producers: [...new Set(bypass.producers)],
    consumers: [...new Set(bypass.consumers)],
  }));
  // A guarded bypass goes before a plain one, wherever it is written.
  return {
    bypasses: [...bypasses.filter(({ guard }) => guard), ...bypasses.filter(({ guard }) => !guard)],
    maximalLatencies,
  };
}

/** A pair of reservations has one bypass for each guard. Repeats are faults, and count for nothing if let pass. */
function settlePairs(bypasses: readonly Bypass[], reservations: readonly Reservation[], complain: Complain): number[] {
  const byProducer = reservations.map((): Bypass[] => []);
  for (const bypass of bypasses) for (const producer of bypass.producers) byProducer[producer].push(bypass);
  const reported = new Set<Bypass>();

  /** By consumer: the round, which is a producer and a guard, in which it last got a bypass, and which one. */
  const takenIn = new Int32Array(reservations.length);
  const takenBy = Array<Bypass>(reservations.length);
  let round = 0;

  return reservations.map(({ name, latency }, producer) => {
    let greatest = latency;
    let guard: string | undefined;
    for (const bypass of byProducer[producer].sort((a, b) => (a.guard < b.guard ? -1 : Number(a.guard > b.guard)))) {
      if (bypass.guard !== guard) [guard, round] = [bypass.guard, round + 1];
      let repeated = -1;
      for (const consumer of bypass.consumers) {
        if (takenIn[consumer] === round) repeated = repeated < 0 ? consumer : repeated;
        else {
          takenIn[consumer] = round;
          takenBy[consumer] = bypass;
          greatest = Math.max(greatest, bypass.latency);
        }
      }
      if (repeated < 0 || reported.size === reported.add(bypass).size) continue;
      const pair = `from ${quote(name)} to ${quote(reservations[repeated].name)}${guard && ` with guard ${quote(guard)}`}`;
      const notes = takenBy[repeated] === bypass ? [] : [note(takenBy[repeated].span, 'the first definition is here')];
      complain(bypass.span, `the bypass ${pair} is defined twice`, ...notes);
    }
    return greatest;
  });
}
