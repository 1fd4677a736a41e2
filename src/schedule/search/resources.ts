// Counting arguments over units, for lower bounds. The automata decide what can issue; these only say what cannot.
import { ascending, groupBy } from '../../common/collections';
import type { Units, UnitUse } from '../../target/target';
import { NO_RESERVATION } from './states';

/** Some units, over some cycles counted from an insn's issue. */
export interface Resource {
  readonly units: readonly number[];
  /** How many cycles it covers beyond one. Insns that issue in n cycles have `units.length * (n + overhang)` to share. */
  readonly overhang: number;
  /** By reservation: the least that any of its alternatives takes. */
  readonly demands: ReadonlyMap<number, number>;
}

/** Reservations with more alternatives than this are taken to need nothing, which only weakens the bound. */
const MAX_ALTERNATIVES = 256;

const byMachine = new WeakMap<Units, Resources>();

/** What it learns of a machine serves all inputs. */
export function resourcesOf(units: Units): Resources {
  if (!byMachine.has(units)) byMachine.set(units, new Resources(units));
  return byMachine.get(units)!;
}

export class Resources {
  private readonly known = new Map<string, readonly Resource[]>();

  constructor(private readonly units: Units) {}

  /** Those worth counting for a block that has these reservations. */
  of(reservations: readonly number[]): readonly Resource[] {
    const used = [...new Set(reservations)]
      .filter((reservation) => reservation !== NO_RESERVATION)
      .sort((a, b) => a - b);
    const key = used.join();
    if (!this.known.has(key)) this.known.set(key, this.find(used));
    return this.known.get(key)!;
  }

  private find(reservations: readonly number[]): Resource[] {
    const choices = reservations.flatMap((reservation) =>
      this.units
        .choicesOf(reservation)
        .flatMap(({ alternatives }) => (alternatives.length > MAX_ALTERNATIVES ? [] : { reservation, alternatives })),
    );
    const resources = new Map<string, Resource>();
    for (const units of candidateSets(choices.map(({ alternatives }) => alternatives))) {
      const cycles = choices.flatMap(({ alternatives }) =>
        alternatives.flat().flatMap(({ unit, cycle }) => (units.includes(unit) ? cycle : [])),
      );
      const first = cycles.reduce((a, b) => Math.min(a, b));
      for (const last of new Set([first, cycles.reduce((a, b) => Math.max(a, b))])) {
        const demands = new Map<number, number>();
        for (const { reservation, alternatives } of choices) {
          const least = Math.min(
            ...alternatives.map(
              (uses) => uses.filter(({ unit, cycle }) => cycle <= last && units.includes(unit)).length,
            ),
          );
          if (least > 0) demands.set(reservation, least);
        }
        // Units that are always taken together give the same bound.
        const key = `${units.length} ${last - first} ${[...demands].join(' ')}`;
        if (demands.size > 0 && !resources.has(key)) resources.set(key, { units, overhang: last - first, demands });
      }
    }
    return [...resources.values()];
  }
}

/** Each unit alone, and the units that a reservation chooses among in one cycle, whole and by groups of rivals. */
function candidateSets(choices: readonly (readonly (readonly UnitUse[])[])[]): number[][] {
  const sets = new Map<string, number[]>();
  const add = (units: Iterable<number>): void => {
    const sorted = ascending(new Set(units));
    if (sorted.length > 0) sets.set(sorted.join(), sorted);
  };
  for (const alternatives of choices) {
    const byCycle = alternatives.map((uses) => groupBy(uses, (use) => use.cycle));
    for (const cycle of new Set(alternatives.flat().map((use) => use.cycle))) {
      const options = byCycle.map((uses) => uses.get(cycle)?.map((use) => use.unit) ?? []);
      const all = [...new Set(options.flat())];
      add(all.filter((unit) => !options.every((units) => units.includes(unit))));
      for (const unit of all) {
        add([unit]);
        add([unit, ...all.filter((other) => !options.some((units) => units.includes(unit) && units.includes(other)))]);
      }
    }
  }
  return [...sets.values()];
}
