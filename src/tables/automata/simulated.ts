// The form of an automaton that has too many states to list: the masks that the runtime computes with.
import { simulatorFor } from '../../runtime/automata';
import type { AlternativeData, Mask, SimulatedData } from '../../runtime/automata-data';
import { DelaySearch } from '../../runtime/automata-search';
import { IGNORED } from './classes';
import { waitingIsBest } from './delays';
import { Layout, type PackedAlternative } from './layout';
import { isTouchedBy, type AutomatonPlan } from './plan';

interface SimulatedPart {
  readonly data: SimulatedData;
  /** For each of the plan's groups: its class, or `IGNORED`. */
  readonly classOf: readonly number[];
  /** The groups that can issue in no state. */
  readonly neverIssued: readonly number[];
}

export function simulatedPart(plan: AutomatonPlan): SimulatedPart {
  const layout = new Layout(plan);
  const queried = [...plan.units.keys()].filter((unit) => plan.units[unit].isQuery);
  const ofAllGroups: SimulatedData = {
    kind: 'simulated',
    words: layout.words,
    keptOnAdvance: [...layout.keptOnAdvance],
    alternatives: plan.groups.map(({ alternatives }) => alternatives.map((uses) => dataOf(layout.pack(uses)))),
    isNondeterministic: plan.isNondeterministic && plan.groups.some(({ alternatives }) => alternatives.length > 1),
    observed: observedBits(plan, layout, queried),
    queryUnits: queried.map((unit) => plan.units[unit].name),
    queryBits: queried.map((unit) => layout.bitOf(unit, 0)),
    hasDelays: !waitingIsBest(plan),
  };
  const neverIssued = withoutTurn(ofAllGroups, plan.collapses);
  const alternatives: (readonly AlternativeData[])[] = [];
  const classOf = plan.groups.map((group, index) =>
    isTouchedBy(group) && !neverIssued.includes(index)
      ? alternatives.push(ofAllGroups.alternatives[index]) - 1
      : IGNORED,
  );
  return { data: { ...ofAllGroups, alternatives }, classOf, neverIssued };
}

/** The classes that no sequence lets issue. One on which the search gives up is taken to have its turn. */
function withoutTurn(data: SimulatedData, collapses: boolean): number[] {
  // The copy keeps the choices that the search meets from staying in memory with the part.
  const part = simulatorFor({ ...data }, 0, collapses);
  const moves = data.alternatives.map((_, insnClass) => [{ part, insnClass }]);
  const search = new DelaySearch([part], moves, collapses);
  const idle = new Int32Array(part.words.length);
  return moves.flatMap((move, insnClass) => (search.delayOf(idle, move) === Infinity ? insnClass : []));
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
