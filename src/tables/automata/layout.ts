// Packs a state into bits: each unit has a run of them, one for each cycle in which it can matter. A new cycle is then
// one shift and one mask, and an alternative is a few masks.
import type { Alternative } from '../../description/pipeline/model';
import type { AutomatonPlan } from './plan';

/** Holds if one of the masks is wholly in the state, or for an absence if none is. */
interface Condition {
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
        for (const use of uses)
          last[use % units.length] = Math.max(last[use % units.length], Math.floor(use / units.length));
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
    this.keptOnAdvance = this.maskOf(last.map((cycle, unit) => this.bitOf(unit, cycle)).filter((bit) => bit >= 0)).map(
      (word) => ~word,
    );
  }

  /** -1 if the unit is never reserved in that cycle. */
  bitOf(unit: number, cycle: number): number {
    const { firstCycle } = this.plan.units[unit];
    return cycle >= firstCycle && cycle <= this.lastCycle[unit] ? this.firstBit[unit] + cycle - firstCycle : -1;
  }

  holds(state: Int32Array, unit: number, cycle: number): boolean {
    const bit = this.bitOf(unit, cycle);
    return bit >= 0 && (state[bit >> 5] & (1 << bit)) !== 0;
  }

  pack(uses: Alternative): PackedAlternative {
    const { units, rules } = this.plan;
    const own = new Set(uses.map((use) => this.bitOf(use % units.length, Math.floor(use / units.length))));
    const collisions = [...own];
    const conditions: Condition[] = [];
    for (const { kind, isFinal, unit, patterns } of rules) {
      for (const use of uses) {
        if (use % units.length !== unit) continue;
        const possible = patterns
          .map((pattern) => pattern.map((other) => this.bitOf(other, Math.floor(use / units.length))))
          .filter((bits) => !bits.includes(-1))
          .map((bits) => (isFinal ? bits.filter((bit) => !own.has(bit)) : bits));
        const wantsPresence = kind === 'presence';
        const compound = wantsPresence ? possible : possible.filter(({ length }) => length !== 1);
        if (!wantsPresence) for (const bits of possible) if (bits.length === 1) collisions.push(bits[0]);
        if (wantsPresence || compound.length > 0)
          conditions.push({ wantsPresence, masks: compound.map((bits) => this.maskOf(bits)) });
      }
    }
    return { reserves: this.maskOf(own), collidesWith: this.maskOf(collisions), conditions };
  }

  private maskOf(bits: Iterable<number>): Int32Array {
    const mask = new Int32Array(this.words);
    for (const bit of bits) mask[bit >> 5] |= 1 << bit;
    return mask;
  }
}

export function meetsConditions(state: Int32Array, conditions: readonly Condition[]): boolean {
  for (const { wantsPresence, masks } of conditions) {
    let isPresent = false;
    for (let index = 0; index < masks.length && !isPresent; index++) {
      const mask = masks[index];
      isPresent = true;
      for (let word = 0; word < state.length; word++) if (mask[word] & ~state[word]) isPresent = false;
    }
    if (isPresent !== wantsPresence) return false;
  }
  return true;
}
