import { addTo } from '../../common/collections';
import type { Bypass } from '../../description/pipeline/model';
import { spanOfWord, type Span } from '../../source/file';
import { note } from '../../source/reporter';
import { quote } from '../../source/wording';
import { coverageOf } from '../../tables/coverage/coverage';
import type { Subject } from '../subject';
import { listNames } from './cores';

export function checkBypasses({ description, reporter }: Subject): void {
  const { reservations, bypasses } = description.pipeline;
  const coresOf = reservations.map(() => 0n);
  coverageOf(description).cores.forEach((core, index) => {
    for (const reservation of core.reservations) coresOf[reservation] |= 1n << BigInt(index);
  });
  const coresOfAny = (some: readonly number[]): bigint => some.reduce((mask, one) => mask | coresOf[one], 0n);
  const names = (some: readonly number[]): string =>
    listNames(
      some.map((one) => reservations[one].name),
      2,
    );
  /** By producer and then consumer, in the order in which they are tried. */
  const byPair: Map<number, Bypass[]>[] = [];
  const byProducer = reservations.map((): Bypass[] => []);
  for (const bypass of bypasses) for (const producer of bypass.producers) byProducer[producer].push(bypass);
  function contendersFor(producer: number, consumer: number): Bypass[] {
    if (!byPair[producer]) {
      const byConsumer = (byPair[producer] = new Map<number, Bypass[]>());
      for (const bypass of byProducer[producer]) for (const one of bypass.consumers) addTo(byConsumer, one, bypass);
    }
    return byPair[producer].get(consumer)!;
  }

  /** What would decide the latency without it, if that is always the same latency. */
  function findFault(bypass: Bypass): { earlier?: Bypass; later?: Bypass } | undefined {
    let [earlier, later, applies]: [Bypass?, Bypass?, boolean?] = [];
    for (const producer of bypass.producers) {
      for (const consumer of bypass.consumers) {
        if ((coresOf[producer] & coresOf[consumer]) === 0n) continue;
        const contenders = contendersFor(producer, consumer);
        const first = contenders.find(({ guard }) => guard === bypass.guard)!;
        if (first !== bypass) {
          earlier = first;
          continue;
        }
        applies = true;
        const rest = contenders.slice(contenders.indexOf(bypass) + 1);
        if (rest.some(({ latency }) => latency !== bypass.latency)) return undefined;
        const plain = rest.find(({ guard }) => guard === '');
        if (!plain && reservations[producer].latency !== bypass.latency) return undefined;
        later ??= plain;
      }
    }
    return applies ? { later } : { earlier };
  }

  for (const bypass of bypasses) {
    const { producers, consumers, latency, span } = bypass;
    const [producing, consuming] = [coresOfAny(producers), coresOfAny(consumers)];
    const subject = `the bypass from ${names(producers)} to ${names(consumers)}`;
    if ((producing & consuming) === 0n) {
      reporter.warning('useless-bypass', span, `${subject} can never apply: no core has both ends`);
      continue;
    }
    const fault = findFault(bypass);
    if (fault?.earlier) {
      const message = `${subject} can never apply: an earlier one always does`;
      reporter.warning('useless-bypass', span, message, note(fault.earlier.span, 'the earlier one is here'));
    } else if (fault) {
      const notes = fault.later ? [note(fault.later.span, 'this bypass has no guard and the same latency')] : [];
      reporter.warning(
        'useless-bypass',
        span,
        `${subject} changes nothing: the latency is ${latency} without it`,
        ...notes,
      );
    }
    for (const [some, others] of [
      [producers, consuming],
      [consumers, producing],
    ] as const) {
      for (const stray of some.filter((one) => coresOf[one] !== 0n && (coresOf[one] & others) === 0n)) {
        const { name } = reservations[stray];
        const place = whereNamed(bypass, name);
        const message = `the bypass can never apply to ${quote(name)}, which shares no core with the other end`;
        if (place) reporter.warning('useless-bypass', place, message);
      }
    }
  }
}

/** Nothing if only a wildcard names it, since one may well match reservations of other cores. */
function whereNamed({ span: { file, end } }: Bypass, name: string): Span | undefined {
  const lists = file.span(end, Math.max(end, file.text.indexOf(')', end)));
  const place = spanOfWord(lists, name);
  return place === lists || /[*?[]/.test(file.text[place.end] + file.text[place.start - 1]) ? undefined : place;
}
