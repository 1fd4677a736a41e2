// Latencies, and bypasses by what they do to each pair of reservations, however they are written.
import { addTo, groupsOf } from '../../common/collections';
import type { PipelineData } from '../../runtime/automata-data';
import { mapBoth, type Both, type BypassChange, type Bypasses, type LatencyChange } from '../model';
import type { Side } from '../side';
import type { Shared } from './reservations';

export const compareLatencies = (sides: Both<Side>, shared: Shared): LatencyChange[] =>
  shared
    .map((pair) => ({
      reservation: pair.new.label,
      ...mapBoth(sides, ({ modules }, side) => modules.automata.reservations[pair[side].index].latency),
    }))
    .filter((change) => change.old !== change.new);

const keyOf = (bypasses: Bypasses): string => bypasses.map(({ latency, guard }) => `${latency} ${guard}`).join('\0');

/** Without those that are never reached or that give what would hold anyway. Neighbours of one latency are sorted. */
function effectOf(bypasses: Bypasses, usual: number): Bypasses {
  const plain = bypasses.find(({ guard }) => guard === '');
  const reached = plain ? bypasses.slice(0, bypasses.indexOf(plain)) : bypasses;
  const guarded = groupsOf(reached, ({ guard }) => guard).map(([first]) => first);
  const otherwise = plain?.latency ?? usual;
  while (guarded.at(-1)?.latency === otherwise) guarded.pop();
  let run = 0;
  const sorted = groupsOf(guarded.entries(), ([at, { latency }]) =>
    guarded[at - 1]?.latency === latency ? run : ++run,
  ).flatMap((entries) => entries.map(([, bypass]) => bypass).sort((a, b) => (a.guard < b.guard ? -1 : 1)));
  return otherwise === usual ? sorted : [...sorted, plain!];
}

class BypassTable {
  /** By producer, the places of its bypasses. */
  private readonly from: number[][];

  constructor(private readonly pipeline: PipelineData) {
    this.from = pipeline.reservations.map(() => []);
    pipeline.bypasses.forEach(([, , producers], at) => producers.forEach((producer) => this.from[producer].push(at)));
  }

  usual(producer: number): number {
    return this.pipeline.reservations[producer][1];
  }

  /** Equal for producers that fare alike. */
  kindOf(producer: number): string {
    return `${this.usual(producer)}:${this.from[producer].join()}`;
  }

  byConsumer(producer: number): Map<number, Bypasses[number][]> {
    const table = new Map<number, Bypasses[number][]>();
    for (const at of this.from[producer]) {
      const [latency, guard, , consumers] = this.pipeline.bypasses[at];
      const bypass = { latency, guard: guard.trim() };
      for (const consumer of consumers) addTo(table, consumer, bypass);
    }
    return table;
  }
}

export function compareBypasses(sides: Both<Side>, shared: Shared): BypassChange[] {
  const tables = mapBoth(sides, ({ pipeline }) => new BypassTable(pipeline));
  const placeOf = mapBoth(sides, (_, side) => new Map(shared.map((pair, at) => [pair[side].index, at])));
  const kinds = groupsOf(
    shared.keys(),
    (at) => `${tables.old.kindOf(shared[at].old.index)}/${tables.new.kindOf(shared[at].new.index)}`,
  );

  const blocks = kinds.flatMap((producers) => {
    const producer = mapBoth(shared[producers[0]], ({ index }) => index);
    const written = mapBoth(tables, (table, side) => table.byConsumer(producer[side]));
    const reached = mapBoth(written, (table, side) => [...table.keys()].flatMap((one) => placeOf[side].get(one) ?? []));
    const changes = [...new Set([...reached.old, ...reached.new])]
      .sort((a, b) => a - b)
      .flatMap((consumer) => {
        const bypasses = mapBoth(written, (table, side) => table.get(shared[consumer][side].index) ?? []);
        // Then a change can only be that of the producer's own latency, which is listed already.
        if (keyOf(bypasses.old) === keyOf(bypasses.new)) return [];
        const effect = mapBoth(bypasses, (list, side) => effectOf(list, tables[side].usual(producer[side])));
        const keys = mapBoth(effect, keyOf);
        return keys.old === keys.new ? [] : { consumer, effect, key: `${keys.old}/${keys.new}` };
      });
    return groupsOf(changes, ({ key }) => key).map((alike) => ({
      ...alike[0],
      producers,
      consumers: alike.map(({ consumer }) => consumer),
    }));
  });

  const names = (places: readonly number[]): string[] =>
    places.toSorted((a, b) => a - b).map((at) => shared[at].new.label);
  return groupsOf(blocks, ({ key, consumers }) => `${key}/${consumers.join()}`).map((alike) => ({
    producers: names(alike.flatMap(({ producers }) => producers)),
    consumers: names(alike[0].consumers),
    ...alike[0].effect,
  }));
}
