// Which reservation of one side is which of the other, on what cores they occur, and whether their order matters.
import { coreAttribute } from '../../rtl/core-attribute';
import { byFields, pairUp, type Item, type Pairing } from '../items';
import { mapBoth, type Both, type Changes } from '../model';
import type { Printer } from '../printer';
import type { Side } from '../side';

export interface ReservationItem extends Item {
  readonly index: number;
}

/** Those that both sides have, in the new order. The rest of this folder numbers them by their place in this list. */
export type Shared = readonly Both<ReservationItem>[];

export interface Core {
  /** Empty if the description has no choice of cores. */
  readonly name: string;
  readonly given: ReadonlyMap<string, string>;
  readonly reservations: ReadonlySet<number>;
}

/** One that has only a new name is found by its test. */
export function pairReservations(sides: Both<Side>, printers: Both<Printer>): Pairing<ReservationItem> {
  const items = mapBoth(sides, ({ modules: { automata, attributes } }, side) =>
    automata.reservations.map(({ name }, index) => ({
      label: name,
      fields: { name, test: printers[side].attribute(attributes.reservationTest(index)) },
      index,
    })),
  );
  return pairUp<ReservationItem>(items, [byFields('name'), byFields('test')]);
}

/** Those of the new side. */
export function coresOf({ modules }: Side, shared: Shared): Core[] {
  const tests = modules.automata.reservations.map((_, index) => modules.attributes.reservationTest(index));
  const attribute = coreAttribute(modules.attributes.attributes, tests);
  return (attribute?.values ?? ['']).map((name) => {
    const given = new Map(attribute ? [[attribute.name, name]] : []);
    const possible = new Set(modules.attributes.possibleReservations({ given }));
    const reservations = new Set([...shared.keys()].filter((at) => possible.has(shared[at].new.index)));
    return { name, given, reservations };
  });
}

/** An insn gets the first reservation whose test holds. `codes` are insns of the new side. */
export function findReorderedReservations(
  { modules: { attributes, insns, automata } }: Side,
  shared: Shared,
  cores: readonly Core[],
  codes: readonly number[],
): Changes['reordered'] {
  const found = new Map<string, { first: string; second: string }>();
  for (const { given, reservations } of cores) {
    const pairs = Array.from(reservations, (at) => shared[at]);
    const now = pairs.map((pair) => pair.new.index);
    const before = pairs.sort((a, b) => a.old.index - b.old.index).map((pair) => pair.new.index);
    const moved = [...now.keys()].filter((at) => now[at] !== before[at]);
    if (moved.length === 0) continue;
    const orders = [now, before].map((order) => order.slice(0, moved.at(-1)! + 1));
    for (const code of codes) {
      for (let alternative = 0; alternative < Math.max(insns[code].alternatives, 1); alternative++) {
        const [taken, takenBefore] = orders.map((order) =>
          attributes.reservationsOf(code, alternative, { given }, order).map(({ reservation }) => reservation),
        );
        const at = taken.findIndex((reservation, place) => reservation !== takenBefore[place]);
        if (at < 0) continue;
        const [first, second] = [taken[at], takenBefore[at]].map((index) => automata.reservations[index].name);
        found.set(`${first}\0${second}`, { first, second });
      }
    }
  }
  return [...found.values()];
}
