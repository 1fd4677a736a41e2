// The data of the simulated parts, as the arrays of templates/insn-automata-simulations.hbs.
import type { AlternativeData, Mask, SimulatedData } from '../../runtime/automata-data';
import { hexadecimal } from './literals';
import { Slices, type Slice } from './slices';

interface NamedSimulation {
  readonly index: number;
  readonly title: string;
  readonly data: SimulatedData;
}

const wordsOf = (mask: Mask): { word: number; bits: string }[] =>
  Array.from({ length: mask.length / 2 }, (_, pair) => ({
    word: mask[2 * pair],
    bits: hexadecimal(mask[2 * pair + 1]),
  }));

function dense(mask: Mask, words: number): string[] {
  const vector = Array<string>(words).fill('0');
  for (const { word, bits } of wordsOf(mask)) vector[word] = bits;
  return vector;
}

export function simulationsView(simulated: readonly NamedSimulation[]): object {
  const masks = new Slices<object>();
  const conditionMasks = new Slices<Slice>();
  const conditions = new Slices<object>();
  const alternatives = new Slices<object>();
  const addMask = (mask: Mask): Slice => masks.add(wordsOf(mask));
  const viewOf = ([reserves, collidesWith, own]: AlternativeData): object => ({
    reserves: addMask(reserves),
    collidesWith: addMask(collidesWith),
    conditions: conditions.add(
      own.map(([wantsPresence, some]) => ({ wantsPresence, masks: conditionMasks.add(some.map(addMask)) })),
    ),
  });

  const simulations = simulated.map(({ index, title, data }) => ({
    index,
    title,
    words: data.words,
    isNondeterministic: data.isNondeterministic,
    keptOnAdvance: data.keptOnAdvance.map(hexadecimal),
    observed: dense(data.observed, data.words),
    classes: data.alternatives.map((ways) => alternatives.add(ways.map(viewOf))),
  }));
  return {
    simulations,
    masks: masks.lists,
    conditionMasks: conditionMasks.lists,
    conditions: conditions.lists,
    alternatives: alternatives.lists,
  };
}
