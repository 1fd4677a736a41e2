// What the units of one automaton have booked, worked out from the reservations and never from the generated tables.
// Real code meets the same few situations again and again, so each step is worked out once and remembered.
import type { UnitUse, Units } from '../../target/target';
import { obstaclesTo, rulesByUnit, type Rule } from './obstacles';

/** Each `cycle * units.length + unit`, ascending, where cycle 0 is the present one. */
type Booking = readonly number[];

export interface Situation {
  readonly id: number;
  /** Just one, or under `ndfa` one for each way the choices so far could have gone, the preferred one first. */
  readonly bookings: readonly Booking[];
  readonly afterIssue: Map<Choice, Step | undefined>;
  readonly afterCycles: Map<number, Step>;
}

/** Which booking of the situation before a booking came from, and what was added to it. */
interface Origin {
  readonly booking: number;
  readonly added: readonly UnitUse[];
}

export interface Step {
  readonly to: Situation;
  /** One for each booking of `to`. */
  readonly origins: readonly Origin[];
}

export type Choice = ReturnType<Units['choicesOf']>[number];

export class Bookings {
  private static readonly known = new WeakMap<Units, Bookings>();

  readonly rules: readonly (readonly Rule[])[];
  readonly idle: Situation;
  private readonly situations = new Map<string, Situation>();
  private readonly choices: (readonly Choice[] | undefined)[] = [];

  static of(units: Units): Bookings {
    if (!Bookings.known.has(units)) Bookings.known.set(units, new Bookings(units));
    return Bookings.known.get(units)!;
  }

  private constructor(readonly units: Units) {
    this.rules = rulesByUnit(units);
    this.idle = this.situationOf([[]]);
  }

  /** Leaves out the automata in which the reservation takes nothing. */
  choicesOf(reservation: number | undefined): readonly Choice[] {
    if (reservation === undefined) return [];
    return (this.choices[reservation] ??= this.units
      .choicesOf(reservation)
      .filter(({ alternatives }) => alternatives.some((uses) => uses.length > 0)));
  }

  /** Absent if no alternative fits. */
  issue(from: Situation, choice: Choice): Step | undefined {
    if (!from.afterIssue.has(choice)) from.afterIssue.set(choice, this.workOutIssue(from, choice));
    return from.afterIssue.get(choice);
  }

  /** In one step, since a situation for each cycle would take room by the square of a reservation's length. */
  advance(from: Situation, cycles: number): Step {
    if (!from.afterCycles.has(cycles)) from.afterCycles.set(cycles, this.workOutWait(from, cycles));
    return from.afterCycles.get(cycles)!;
  }

  private workOutWait(from: Situation, cycles: number): Step {
    const past = cycles * this.units.units.length;
    return this.stepTo(
      from.bookings.map((held, booking) => ({
        held: held.filter((use) => use >= past).map((use) => use - past),
        origin: { booking, added: [] },
      })),
    );
  }

  private workOutIssue(from: Situation, { alternatives }: Choice): Step | undefined {
    const width = this.units.units.length;
    const outcomes = from.bookings.flatMap((before, booking) => {
      const taken = new Set(before);
      const isHeld = (unit: number, cycle: number): boolean => taken.has(cycle * width + unit);
      return alternatives
        .filter((uses) => obstaclesTo(uses, isHeld, this.rules).length === 0)
        .map((added) => ({
          held: [...before, ...added.map(({ unit, cycle }) => cycle * width + unit)].sort((a, b) => a - b),
          origin: { booking, added },
        }));
    });
    if (outcomes.length === 0) return undefined;
    return this.stepTo(this.units.isNondeterministic ? outcomes : outcomes.slice(0, 1));
  }

  private stepTo(outcomes: readonly { held: Booking; origin: Origin }[]): Step {
    const seen = new Set<string>();
    const distinct = outcomes.filter(({ held }) => seen.size < seen.add(held.join()).size);
    return { to: this.situationOf(distinct.map(({ held }) => held)), origins: distinct.map(({ origin }) => origin) };
  }

  private situationOf(bookings: readonly Booking[]): Situation {
    const key = bookings.join(';');
    if (!this.situations.has(key))
      this.situations.set(key, { id: this.situations.size, bookings, afterIssue: new Map(), afterCycles: new Map() });
    return this.situations.get(key)!;
  }
}
