// One automaton's reserved units as a bit vector: a row of bits for each cycle, this cycle lowest.
import type { Alternative, UnitRule } from '../description/pipeline/model';
import { usesOf, type AutomatonModel } from './model';

/** Holds if one of the masks is wholly reserved, or for an absence if none is. */
interface Condition {
  readonly wantsPresence: boolean;
  readonly masks: readonly bigint[];
}

export interface PackedAlternative {
  readonly reserves: bigint;
  readonly conditions: readonly Condition[];
}

export const fits = (reserved: bigint, { reserves, conditions }: PackedAlternative): boolean =>
  (reserved & reserves) === 0n &&
  conditions.every(({ wantsPresence, masks }) => masks.some((mask) => (reserved & mask) === mask) === wantsPresence);

export class BitLayout {
  /** Only the units that some alternative uses have a column. */
  private readonly columns = new Map<number, number>();
  private readonly rulesOf = new Map<number, UnitRule[]>();
  private readonly width: bigint;
  /** A unit is forgotten once it is nearer than any alternative asks for it, unless a rule looks at it. */
  private readonly remembered: bigint;

  constructor(private readonly model: AutomatonModel) {
    const earliest = new Map<number, number>();
    let cycles = 0;
    for (const alternative of model.groups.flatMap(({ alternatives }) => alternatives)) {
      for (const { unit, cycle } of usesOf(alternative, model.units)) {
        if (!this.columns.has(unit)) this.columns.set(unit, this.columns.size);
        earliest.set(unit, Math.min(earliest.get(unit) ?? cycle, cycle));
        cycles = Math.max(cycles, cycle + 1);
      }
    }
    for (const rule of model.rules) {
      if (!this.rulesOf.has(rule.unit)) this.rulesOf.set(rule.unit, []);
      this.rulesOf.get(rule.unit)!.push(rule);
      for (const unit of rule.patterns.flat()) if (earliest.has(unit)) earliest.set(unit, 0);
    }
    this.width = BigInt(this.columns.size);
    const everyCycle = cycles === 0 ? 0n : ((1n << (BigInt(cycles) * this.width)) - 1n) / ((1n << this.width) - 1n);
    this.remembered = [...earliest].reduce((mask, [unit, cycle]) => mask | (everyCycle * this.bit(unit, cycle)), 0n);
  }

  advance(reserved: bigint): bigint {
    return (reserved >> this.width) & this.remembered;
  }

  pack(alternative: Alternative): PackedAlternative {
    const uses = usesOf(alternative, this.model.units);
    const reserves = uses.reduce((mask, { unit, cycle }) => mask | this.bit(unit, cycle), 0n);
    const conditions = uses.flatMap(({ unit, cycle }) =>
      (this.rulesOf.get(unit) ?? []).map(({ kind, isFinal, patterns }) => ({
        wantsPresence: kind === 'presence',
        masks: patterns
          .filter((pattern) => pattern.every((other) => this.columns.has(other)))
          .map((pattern) => pattern.reduce((mask, other) => mask | this.bit(other, cycle), 0n))
          .map((mask) => (isFinal ? mask & ~reserves : mask)),
      })),
    );
    return { reserves, conditions };
  }

  private bit(unit: number, cycle: number): bigint {
    return 1n << BigInt(cycle * this.columns.size + this.columns.get(unit)!);
  }
}
