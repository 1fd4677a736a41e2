// Who holds which unit when, and the shortest account of why that leaves no room for an insn.
import { groupBy, groupsOf, memoized } from '../common/collections';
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
  /** `slots` where the cycle is simply full: no insn of the run could join it. */
  readonly kind: 'units' | 'slots';
  /** Together they rule out every alternative. */
  readonly blockers: readonly Blocker[];
}

/** Beyond this, each is ruled out by its first busy unit, though another choice of units might be shorter. */
const MANY_ALTERNATIVES = 256;

/** The uses of one alternative. */
interface Tracks {
  /** Each unit's in order of time. */
  readonly byUnit: readonly (readonly UnitUse[])[];
  readonly byCycle: ReadonlyMap<number, readonly UnitUse[]>;
}

function tracksOf(uses: readonly UnitUse[]): Tracks {
  const inOrder = uses.toSorted((a, b) => a.cycle - b.cycle);
  return { byUnit: groupsOf(inOrder, ({ unit }) => unit), byCycle: groupBy(inOrder, ({ cycle }) => cycle) };
}

export class Occupancy {
  private readonly bookings: Bookings;
  private readonly holders = new Map<number, number>();
  /** By unit, the last cycle in which it is held. */
  private readonly heldUntil: number[] = [];
  private readonly tracksOf = memoized(tracksOf);
  /** For each reservation of the run, by automaton and alternative, the units that it takes at once. */
  private readonly firstUnits: readonly (readonly (readonly number[])[])[][];
  private readonly entryUnits: readonly number[];
  /** The latest cycle of issue, and how many insns it has. */
  private latest = { cycle: -1, insns: 0 };
  private readonly knownSlots = new Map<string, readonly number[] | undefined>();

  constructor(
    private readonly units: Units,
    reservations: ReadonlySet<number | undefined>,
  ) {
    this.bookings = Bookings.of(units);
    const atOnce = (uses: readonly UnitUse[]): number[] =>
      uses.filter(({ cycle }) => cycle === 0).map(({ unit }) => unit);
    this.firstUnits = [...reservations]
      .map((reservation) => this.bookings.choicesOf(reservation).map(({ alternatives }) => alternatives.map(atOnce)))
      .filter((choices) => choices.length > 0);
    this.entryUnits = [...new Set(this.firstUnits.flat(3))];
  }

  add(insn: number, issued: number, holds: readonly UnitUse[]): void {
    if (issued !== this.latest.cycle) this.latest = { cycle: issued, insns: 0 };
    if (holds.length > 0) this.latest.insns++;
    for (const { unit, cycle } of holds) {
      this.holders.set((issued + cycle) * this.units.units.length + unit, insn);
      this.heldUntil[unit] = Math.max(this.heldUntil[unit] ?? 0, issued + cycle);
    }
  }

  /** Absent if the reservation fits in `cycle`. It does issue in `end`. */
  causeOfStall(reservation: number | undefined, cycle: number, end: number): UnitCause | undefined {
    const blocked = this.bookings.choicesOf(reservation).filter((choice) => this.isBlocked(choice, cycle));
    if (blocked.length === 0) return undefined;

    const slots = cycle === this.latest.cycle ? this.fullSlots() : undefined;
    if (slots) return { kind: 'slots', blockers: slots.map((unit) => this.blocker('busy', unit, [unit], cycle)) };

    // What is still in the way at the last moment is what a reader would have to change.
    const choice = blocked.find((choice) => this.isBlocked(choice, end - 1)) ?? blocked[0];
    const options = this.obstaclesToAll(choice, cycle)!.map((obstacles) =>
      obstacles.map(({ kind, use, units }) => this.blocker(kind, use.unit, units, cycle + use.cycle)),
    );
    // Rules that forbid different units for one reason count as one.
    const blockers = fewestCovering(options, ({ kind, units }) => `${kind} ${units.join()}`);
    return { kind: 'units', blockers: blockers.sort((a, b) => a.unit - b.unit) };
  }

  private holderOf(unit: number, cycle: number): number | undefined {
    return this.holders.get(cycle * this.units.units.length + unit);
  }

  /** The last cycle in which something may be in the way of `unit`. What a presence set asks for may lack in any. */
  private contestedUntil(unit: number): number {
    const rules = this.bookings.rules[unit];
    if (rules.some(({ kind, isFinal }) => kind === 'presence' || isFinal)) return Infinity;
    const rivals = [unit, ...rules.flatMap(({ patterns }) => patterns.flat())];
    return rivals.reduce((last, rival) => Math.max(last, this.heldUntil[rival] ?? -1), -1);
  }

  /** Only each unit's first, or a long reservation would be searched whole in each cycle of a long stall. */
  private obstacles(uses: readonly UnitUse[], issued: number): Obstacle[] {
    const { rules } = this.bookings;
    const { byUnit, byCycle } = this.tracksOf(uses);
    const isHeld = (unit: number, cycle: number): boolean => this.holderOf(unit, issued + cycle) !== undefined;
    const firstOf = (track: readonly UnitUse[]): Obstacle[] => {
      const last = this.contestedUntil(track[0].unit) - issued;
      for (const use of track) {
        if (use.cycle > last) break;
        const together = rules[use.unit].length > 0 ? byCycle.get(use.cycle)! : [use];
        const found = obstaclesTo(together, isHeld, rules).filter((obstacle) => obstacle.use === use);
        if (found.length > 0) return found;
      }
      return [];
    };
    return byUnit.flatMap(firstOf).sort(({ use: a }, { use: b }) => a.cycle - b.cycle || a.unit - b.unit);
  }

  /** Lists of obstacles, such that one of each rules out every alternative. Absent if an alternative fits. */
  private obstaclesToAll({ alternatives }: Choice, issued: number): Obstacle[][] | undefined {
    const isBusy = ({ unit, cycle }: UnitUse): boolean => this.holderOf(unit, issued + cycle) !== undefined;
    const lists: Obstacle[][] = [];
    const named = new Set<number>();
    for (const uses of alternatives) {
      const use = alternatives.length > MANY_ALTERNATIVES ? uses.find(isBusy) : undefined;
      if (use && named.has(use.unit)) continue;
      if (use) named.add(use.unit);
      lists.push(use ? [{ kind: 'busy', use, units: [use.unit] }] : this.obstacles(uses, issued));
      if (lists.at(-1)!.length === 0) return undefined;
    }
    return lists;
  }

  private isBlocked(choice: Choice, cycle: number): boolean {
    return this.obstaclesToAll(choice, cycle) !== undefined;
  }

  private blocker(kind: Blocker['kind'], unit: number, units: readonly number[], cycle: number): Blocker {
    return { kind, unit, units, holders: [...new Set(units.flatMap((other) => this.holderOf(other, cycle) ?? []))] };
  }

  private fullSlots(): readonly number[] | undefined {
    const taken = this.entryUnits.filter((unit) => this.holderOf(unit, this.latest.cycle) !== undefined);
    const key = `${this.latest.insns} ${taken.join()}`;
    if (!this.knownSlots.has(key)) this.knownSlots.set(key, this.findFullSlots(taken));
    return this.knownSlots.get(key);
  }

  /** A description does not say which units are its issue slots. They are those that, once taken, admit nothing. */
  private findFullSlots(taken: readonly number[]): readonly number[] | undefined {
    const isTaken = (unit: number): boolean => taken.includes(unit);
    // One load keeps out a block of other loads, but leaves a slot that they could have had.
    if (this.latest.insns < 2 && !this.firstUnits.some((choices) => choices.flat(2).every(isTaken))) return undefined;
    const clashes: number[][] = [];
    for (const choices of this.firstUnits) {
      const shutOut = choices.find((alternatives) => alternatives.every((units) => units.some(isTaken)));
      if (!shutOut) return undefined;
      for (const units of shutOut) clashes.push(units.filter(isTaken));
    }
    return fewestCovering(clashes, String).sort((a, b) => a - b);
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
