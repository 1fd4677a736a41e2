// The form of an automaton that has too many states to list: the masks that the runtime computes with.
import type { AlternativeData, Mask, SimulatedData } from '../../runtime/automata-data';
import { IGNORED } from './classes';
import { waitingIsBest } from './delays';
import { Layout, meetsConditions, type PackedAlternative } from './layout';
import { isTouchedBy, type AutomatonPlan } from './plan';

export interface SimulatedPart {
  readonly data: SimulatedData;
  /** For each of the plan's groups: its class, or `IGNORED`. */
  readonly classOf: readonly number[];
  /** The groups that can issue in no state. */
  readonly neverIssued: readonly number[];
}

export function simulatedPart(plan: AutomatonPlan): SimulatedPart {
  const layout = new Layout(plan);
  const packed = plan.groups.map(({ alternatives }) => alternatives.map((uses) => layout.pack(uses)));
  const idle = new Int32Array(layout.words);
  const mayIssue = ({ conditions }: PackedAlternative): boolean =>
    meetsConditions(
      idle,
      conditions.filter(({ wantsPresence }) => !wantsPresence),
    );
  const neverIssued = packed.flatMap((alternatives, group) => (alternatives.some(mayIssue) ? [] : group));

  const alternatives: AlternativeData[][] = [];
  const classOf = plan.groups.map((group, index) =>
    isTouchedBy(group) && !neverIssued.includes(index) ? alternatives.push(packed[index].map(dataOf)) - 1 : IGNORED,
  );
  const queried = [...plan.units.keys()].filter((unit) => plan.units[unit].isQuery);
  const data: SimulatedData = {
    kind: 'simulated',
    words: layout.words,
    keptOnAdvance: [...layout.keptOnAdvance],
    alternatives,
    isNondeterministic: plan.isNondeterministic && alternatives.some(({ length }) => length > 1),
    observed: observedBits(plan, layout, queried),
    queryUnits: queried.map((unit) => plan.units[unit].name),
    queryBits: queried.map((unit) => layout.bitOf(unit, 0)),
    hasDelays: !waitingIsBest(plan),
  };
  return { data, classOf, neverIssued };
}

function sparse(words: Int32Array): Mask {
  const mask: number[] = [];
  for (let word = 0; word < words.length; word++) if (words[word] !== 0) mask.push(word, words[word]);
  return mask;
}

const dataOf = ({ reserves, collidesWith, conditions }: PackedAlternative): AlternativeData => [
  sparse(reserves),
  sparse(collidesWith),
  conditions.map(({ wantsPresence, masks }) => [wantsPresence, masks.map(sparse)]),
];

function observedBits({ rules }: AutomatonPlan, layout: Layout, queried: readonly number[]): Mask {
  const wanted = rules.flatMap(({ kind, patterns }) => (kind === 'presence' ? patterns.flat() : []));
  const words = new Int32Array(layout.words);
  for (const unit of new Set([...queried, ...wanted])) {
    for (let cycle = 0; cycle < layout.cycles; cycle++) {
      const bit = layout.bitOf(unit, cycle);
      if (bit >= 0) words[bit >> 5] |= 1 << bit;
    }
  }
  return sparse(words);
}
