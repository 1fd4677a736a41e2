// Packs a state into bits: each unit has a run of them, one for each cycle in which it can matter. A new cycle is then
// one shift and one mask, and an alternative is a few masks.
import type { Alternative, UnitRule } from '../../description/pipeline/model';
import type { AutomatonPlan } from './plan';

/** Holds if one of the masks is wholly in the state, or for an absence if none is. */
export interface Condition {
  readonly wantsPresence: boolean;
  readonly masks: readonly Int32Array[];
}

export interface PackedAlternative {
  readonly reserves: Int32Array;
  /** Any of these bits in the state rules the alternative out. */
  readonly collidesWith: Int32Array;
  readonly conditions: readonly Condition[];
}

export class Layout {
  readonly bits: number;
  readonly words: number;
  /** The cycles of the longest reservation. */
  readonly cycles: number;
  /** Clears what a shift carries from one unit's run into the next. */
  readonly keptOnAdvance: Int32Array;
  private readonly lastCycle: number[];
  private readonly firstBit: number[];

  constructor(private readonly plan: AutomatonPlan) {
    const { units, groups } = plan;
    const last = (this.lastCycle = units.map(() => -1));
    for (const { alternatives } of groups) {
      for (const uses of alternatives) {
        for (let index = 0; index < uses.length; index++) {
          const unit = uses[index] % units.length;
          last[unit] = Math.max(last[unit], Math.floor(uses[index] / units.length));
        }
      }
    }
    let bits = 0;
    this.firstBit = units.map(({ firstCycle }, unit) => {
      const first = bits;
      bits += Math.max(last[unit] - firstCycle + 1, 0);
      return first;
    });
    this.bits = bits;
    this.words = Math.max(Math.ceil(bits / 32), 1);
    this.cycles = last.reduce((most, cycle) => Math.max(most, cycle + 1), 0);
    const lastBits = last.map((cycle, unit) => this.bitOf(unit, cycle)).filter((bit) => bit >= 0);
    this.keptOnAdvance = maskOf(lastBits, this.words).map((word) => ~word);
  }

  /** -1 if the unit is never reserved in that cycle. */
  bitOf(unit: number, cycle: number): number {
    const { firstCycle } = this.plan.units[unit];
    return cycle >= firstCycle && cycle <= this.lastCycle[unit] ? this.firstBit[unit] + cycle - firstCycle : -1;
  }

  holds(state: Int32Array, unit: number, cycle: number): boolean {
    const bit = this.bitOf(unit, cycle);
    return bit >= 0 && hasBit(state, bit);
  }

  pack(uses: Alternative): PackedAlternative {
    const width = this.plan.units.length;
    const reserves = new Int32Array(this.words);
    for (let index = 0; index < uses.length; index++) {
      const bit = this.bitOf(uses[index] % width, Math.floor(uses[index] / width));
      reserves[bit >> 5] |= 1 << bit;
    }
    const packed = { reserves, collidesWith: reserves.slice(), conditions: [] };
    for (const rule of this.plan.rules) {
      for (let index = 0; index < uses.length; index++)
        if (uses[index] % width === rule.unit) this.impose(rule, Math.floor(uses[index] / width), packed);
    }
    return packed;
  }

  private impose(
    { kind, isFinal, patterns }: UnitRule,
    cycle: number,
    { reserves, collidesWith, conditions }: PackedAlternative & { conditions: Condition[] },
  ): void {
    const wantsPresence = kind === 'presence';
    const masks: Int32Array[] = [];
    for (const pattern of patterns) {
      const all = pattern.map((unit) => this.bitOf(unit, cycle));
      if (all.includes(-1)) continue;
      const bits = isFinal ? all.filter((bit) => !hasBit(reserves, bit)) : all;
      if (!wantsPresence && bits.length === 1) collidesWith[bits[0] >> 5] |= 1 << bits[0];
      else masks.push(maskOf(bits, this.words));
    }
    if (wantsPresence || masks.length > 0) conditions.push({ wantsPresence, masks });
  }
}

export const hasBit = (mask: Int32Array, bit: number): boolean => (mask[bit >> 5] & (1 << bit)) !== 0;

export function maskOf(bits: readonly number[], words: number): Int32Array {
  const mask = new Int32Array(words);
  for (let index = 0; index < bits.length; index++) mask[bits[index] >> 5] |= 1 << bits[index];
  return mask;
}

export function meetsConditions(state: Int32Array, conditions: readonly Condition[]): boolean {
  for (let index = 0; index < conditions.length; index++)
    if (hasSomeMask(state, conditions[index].masks) !== conditions[index].wantsPresence) return false;
  return true;
}

function hasSomeMask(state: Int32Array, masks: readonly Int32Array[]): boolean {
  for (let index = 0; index < masks.length; index++) {
    const mask = masks[index];
    let word = 0;
    while (word < state.length && (mask[word] & ~state[word]) === 0) word++;
    if (word === state.length) return true;
  }
  return false;
}
