// Who holds which unit when, and the shortest account of why that leaves no room for an insn.
import { Bookings, type Choice } from '../schedule/checker/bookings';
import { obstaclesTo, type Obstacle } from '../schedule/checker/obstacles';
import type { UnitUse, Units } from '../target/target';

export interface Blocker {
  readonly kind: Obstacle['kind'];
  /** The unit wanted. */
  readonly unit: number;
  /** The units at fault, as in an `Obstacle`, and the insns that hold them. */
  readonly units: readonly number[];
  readonly holders: readonly number[];
}

export interface UnitCause {
  /** `slots` where the cycle is simply full: no insn at all could join it. */
  readonly kind: 'units' | 'slots';
  /** Together they rule out every alternative. */
  readonly blockers: readonly Blocker[];
}

/** For each target, by the units taken in a cycle: those that leave room for nothing, if any do. */
const knownSlots = new WeakMap<Units, Map<string, readonly number[] | undefined>>();

export class Occupancy {
  private readonly bookings: Bookings;
  private readonly holders = new Map<number, number>();
  /** The automata that every insn of the run passes through. Only they can hold the issue slots. */
  private readonly common: ReadonlySet<number>;
  /** The latest cycle of issue, and the units that its insns take at once. */
  private latest = { cycle: -1, units: [] as number[] };

  constructor(
    private readonly units: Units,
    reservations: ReadonlySet<number | undefined>,
    private readonly reservationCount: number,
  ) {
    this.bookings = Bookings.of(units);
    const automata = [...reservations]
      .map((reservation) => this.bookings.choicesOf(reservation).map(({ automaton }) => automaton))
      .filter((used) => used.length > 0);
    this.common = new Set(automata[0]?.filter((automaton) => automata.every((used) => used.includes(automaton))));
  }

  add(insn: number, issued: number, holds: readonly UnitUse[]): void {
    if (issued !== this.latest.cycle) this.latest = { cycle: issued, units: [] };
    for (const { unit, cycle } of holds) {
      this.holders.set((issued + cycle) * this.units.units.length + unit, insn);
      if (cycle === 0) this.latest.units.push(unit);
    }
  }

  /** Absent if the reservation fits in `cycle`. It does issue in `end`. */
  causeOfStall(reservation: number | undefined, cycle: number, end: number): UnitCause | undefined {
    const blocked = this.bookings.choicesOf(reservation).filter((choice) => this.isBlocked(choice, cycle));
    if (blocked.length === 0) return undefined;

    for (const { automaton } of cycle === this.latest.cycle ? blocked : []) {
      const slots = this.common.has(automaton) ? this.fullSlots(automaton) : undefined;
      if (slots) return { kind: 'slots', blockers: slots.map((unit) => this.blocker('busy', unit, [unit], cycle)) };
    }

    // What is still in the way at the last moment is what a reader would have to change.
    const choice = blocked.find((choice) => this.isBlocked(choice, end - 1)) ?? blocked[0];
    const options = choice.alternatives.map((uses) =>
      this.obstacles(uses, cycle).map(({ kind, use, units }) => this.blocker(kind, use.unit, units, cycle + use.cycle)),
    );
    // Rules that forbid different units for one reason count as one.
    const blockers = fewestCovering(options, ({ kind, units }) => `${kind} ${units.join()}`);
    return { kind: 'units', blockers: blockers.sort((a, b) => a.unit - b.unit) };
  }

  private holderOf(unit: number, cycle: number): number | undefined {
    return this.holders.get(cycle * this.units.units.length + unit);
  }

  private obstacles(uses: readonly UnitUse[], issued: number): Obstacle[] {
    return obstaclesTo(uses, (unit, cycle) => this.holderOf(unit, issued + cycle) !== undefined, this.bookings.rules);
  }

  private isBlocked({ alternatives }: Choice, cycle: number): boolean {
    return alternatives.every((uses) => this.obstacles(uses, cycle).length > 0);
  }

  private blocker(kind: Blocker['kind'], unit: number, units: readonly number[], cycle: number): Blocker {
    return { kind, unit, units, holders: [...new Set(units.flatMap((other) => this.holderOf(other, cycle) ?? []))] };
  }

  /** A description does not say which units are its issue slots. They are those that, once taken, admit nothing. */
  private fullSlots(automaton: number): readonly number[] | undefined {
    const taken = this.latest.units.filter((unit) => this.units.units[unit].automaton === automaton);
    if (!knownSlots.has(this.units)) knownSlots.set(this.units, new Map());
    const known = knownSlots.get(this.units)!;
    const key = `${automaton} ${taken.join()}`;
    if (!known.has(key)) {
      const clashes = Array.from({ length: this.reservationCount }, (_, other) => this.bookings.choicesOf(other))
        .flatMap((choices) => choices.filter((choice) => choice.automaton === automaton))
        .flatMap(({ alternatives }) => alternatives)
        .map((uses) => uses.filter(({ unit, cycle }) => cycle === 0 && taken.includes(unit)).map(({ unit }) => unit));
      const isFull = clashes.length > 0 && clashes.every((units) => units.length > 0);
      known.set(key, isFull ? fewestCovering(clashes, String).sort((a, b) => a - b) : undefined);
    }
    return known.get(key);
  }
}

/** Greedy set cover: a few items, such that each list has one of them. No list may be empty. */
function fewestCovering<Item>(lists: readonly (readonly Item[])[], keyOf: (item: Item) => string): Item[] {
  const chosen: Item[] = [];
  let open = lists.map((list) => new Map(list.toReversed().map((item) => [keyOf(item), item])));
  while (open.length > 0) {
    const counts = new Map<string, number>();
    for (const list of open) for (const key of list.keys()) counts.set(key, (counts.get(key) ?? 0) + 1);
    const [best] = [...counts].reduce((most, other) => (other[1] > most[1] ? other : most));
    chosen.push(open.find((list) => list.has(best))!.get(best)!);
    open = open.filter((list) => !list.has(best));
  }
  return chosen;
}
