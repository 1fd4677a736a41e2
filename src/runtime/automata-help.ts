// What can be said without a search about insns that make room for others by presence sets.
import type { AlternativeData, SimulatedData } from './automata-data';
import { advanceVector, bitsOf, hasAll, isClear, meetsSets, setAll } from './automata-vectors';

const wantedBits = ([, , conditions]: AlternativeData): number[] =>
  conditions.flatMap(([wants, masks]) => (wants ? masks.flatMap(bitsOf) : []));

export const wantsPresence = ([, , conditions]: AlternativeData): boolean => conditions.some(([wants]) => wants);

/** The bits without which the alternative might not be taken: those it wants, and those that bar only earlier ones. */
function enablingBits(alternatives: readonly AlternativeData[], isFirstFit: boolean): number[][] {
  const barring = new Set<number>();
  return alternatives.map((alternative) => {
    const own = new Set(bitsOf(alternative[1]));
    const bits = [...wantedBits(alternative), ...[...barring].filter((bit) => !own.has(bit))];
    const absent = alternative[2].flatMap(([wants, masks]) => (wants ? [] : masks.flatMap(bitsOf)));
    if (isFirstFit) for (const bit of [...own, ...absent]) barring.add(bit);
    return bits;
  });
}

/**
 * For each class, the most cycles before `goal` issues at which it can set a bit that `goal` depends on, directly or
 * through other insns; or -1. These are longest paths, found as by Bellman and Ford.
 */
export function reachesFor(data: SimulatedData, goal: number): number[] {
  const { words, keptOnAdvance, alternatives } = data;
  const helpers = alternatives.flatMap((own, insnClass) =>
    enablingBits(own, !data.isNondeterministic).map((needs, index) => ({
      insnClass,
      needs,
      gives: bitsOf(own[index]![0]),
      reach: -1,
    })),
  );
  const neededUntil = new Array<number>(32 * words).fill(-1);
  for (const bit of alternatives[goal]!.flatMap(wantedBits)) neededUntil[bit] = 0;
  for (let round = 0, hasGrown = true; hasGrown; round++) {
    hasGrown = false;
    for (let bit = 0; bit + 1 < neededUntil.length; bit++) {
      if (neededUntil[bit]! >= 0 && keptOnAdvance[bit >> 5]! & (1 << bit))
        neededUntil[bit + 1] = Math.max(neededUntil[bit + 1]!, neededUntil[bit]! + 1);
    }
    for (const helper of helpers) {
      const reach = helper.gives.reduce((most, bit) => Math.max(most, neededUntil[bit]!), -1);
      if (reach <= helper.reach) continue;
      // A path that is still growing has gone round a loop.
      helper.reach = round > helpers.length ? Infinity : reach;
      for (const bit of helper.needs) neededUntil[bit] = Math.max(neededUntil[bit]!, helper.reach);
      hasGrown = true;
    }
  }
  const reaches = alternatives.map(() => -1);
  for (const { insnClass, reach } of helpers) reaches[insnClass] = Math.max(reaches[insnClass]!, reach);
  return reaches;
}

/**
 * The first cycle in which one of `goals` could fit if `helpers` never stood in anyone's way, or `Infinity`. This is
 * the relaxed planning graph of Hoffmann and Nebel. Without helpers it is the time to wait. It uses `held` up.
 */
export function relaxedDelay(
  data: SimulatedData,
  held: Int32Array,
  goals: readonly AlternativeData[],
  helpers: readonly AlternativeData[],
): number {
  const possible = held.slice();
  const mayFit = (alternative: AlternativeData): boolean =>
    isClear(held, 0, alternative) && meetsSets(possible, 0, alternative, true);
  for (let cycles = 0; ; cycles++) {
    for (let hasGrown = true; hasGrown;) {
      if (goals.some(mayFit)) return cycles;
      hasGrown = false;
      for (const helper of helpers) {
        if (hasAll(possible, 0, helper[0]) || !mayFit(helper)) continue;
        setAll(possible, 0, helper[0]);
        hasGrown = true;
      }
    }
    // Once nothing is held, no possible bit is given up either, so that they come to rest.
    const before = held.every((word) => word === 0) ? possible.slice() : undefined;
    advanceVector(held, 0, data);
    advanceVector(possible, 0, data);
    if (!before) continue;
    if (possible.every((word, at) => (word & ~before[at]!) === 0)) return Infinity;
    before.forEach((word, at) => (possible[at]! |= word));
  }
}
