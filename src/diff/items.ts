// Finds which thing of one side is which of the other, and lists what came, went and changed.
import { groupBy } from '../common/collections';
import { mapBoth, type Both, type Changes } from './model';

export interface Pairing<Thing> {
  /** In the order of the new side. */
  readonly pairs: readonly Both<Thing>[];
  readonly added: readonly Thing[];
  readonly removed: readonly Thing[];
}

/** What makes two things the same. A thing without such a key waits for the next kind of key. */
export type Key<Thing> = (thing: Thing, side: keyof Both<Thing>) => string | undefined;

/** Tries the keys in turn on what is still single. Things with equal keys are paired in order. */
export function pairUp<Thing>(things: Both<readonly Thing[]>, keys: readonly Key<Thing>[]): Pairing<Thing> {
  const partners = new Map<number, number>();
  let single = mapBoth(things, (list) => [...list.keys()]);
  for (const keyOf of keys) {
    if (single.old.length === 0 || single.new.length === 0) break;
    const waiting = groupBy(single.old.toReversed(), (index) => keyOf(things.old[index], 'old'));
    waiting.delete(undefined);
    for (const index of single.new) {
      const partner = waiting.get(keyOf(things.new[index], 'new'))?.pop();
      if (partner !== undefined) partners.set(index, partner);
    }
    const taken = new Set(partners.values());
    single = {
      old: single.old.filter((index) => !taken.has(index)),
      new: single.new.filter((index) => !partners.has(index)),
    };
  }
  return {
    pairs: things.new.flatMap((thing, index) =>
      partners.has(index) ? { old: things.old[partners.get(index)!], new: thing } : [],
    ),
    added: single.new.map((index) => things.new[index]),
    removed: single.old.map((index) => things.old[index]),
  };
}

export interface Item {
  /** For the reader. */
  readonly label: string;
  readonly place?: string;
  /** What is compared. An absent field is an empty one. */
  readonly fields: Readonly<Record<string, string>>;
}

/** The key that these fields make, if the first is not empty. */
export const byFields =
  (...names: string[]): Key<Item> =>
  ({ fields }) =>
    fields[names[0]] ? names.map((name) => fields[name] ?? '').join('\0') : undefined;

export function changesOf({ pairs, added, removed }: Pairing<Item>, reordered: Changes['reordered'] = []): Changes {
  const changed = pairs.flatMap((pair) => {
    const fields = Object.keys({ ...pair.old.fields, ...pair.new.fields })
      .map((field) => ({ field, ...mapBoth(pair, (item) => item.fields[field] ?? '') }))
      .filter((change) => change.old !== change.new);
    const place = pair.new.place ?? pair.old.place;
    return fields.length > 0 ? { name: pair.new.label, ...(place && { place }), fields } : [];
  });
  return { added: added.map(({ label }) => label), removed: removed.map(({ label }) => label), changed, reordered };
}

export const compareByLabel = (items: Both<readonly Item[]>): Changes =>
  changesOf(pairUp(items, [({ label }) => label]));

export const isEmpty = ({ added, removed, changed, reordered }: Changes): boolean =>
  added.length + removed.length + changed.length + reordered.length === 0;

export const keepsOrder = (pairs: readonly Both<{ readonly index: number }>[]): boolean =>
  pairs.every((pair, at) => at === 0 || pairs[at - 1].old.index < pair.old.index);
