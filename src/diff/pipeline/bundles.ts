// Sorts the automata of two sides into bundles: pairs that are proved equal, and connected groups of the others.
import { STALLS, distinctReservations, machineOf, type Stepper } from '../../hazards/machine';
import { compareMachines, type Budget, type Comparison } from '../../hazards/search';
import { Hazards } from '../../runtime/automata';
import type { PipelineData, TableData } from '../../runtime/automata-data';
import { groupBy, groupsOf } from '../groups';
import { pairUp } from '../items';
import { mapBoth, type Both } from '../model';
import type { Side } from '../side';
import type { Shared } from './reservations';

/** Equal automata meet about one pair of states for each of their own. This leaves room for those not minimal. */
const PAIRS_PER_STATE = 4;

/** A generated automaton by itself, over the shared reservations. Its groups are its classes. */
export class Automaton implements Stepper {
  readonly groups: { reservations: number[] }[];
  readonly reservations: number[] = [];
  private readonly hazards: Hazards;
  private readonly state = new Int32Array(1);

  constructor(
    readonly data: TableData & { readonly name: string },
    readonly collapses: boolean,
  ) {
    this.groups = Array.from({ length: data.classes }, () => ({ reservations: [] }));
    const reservations = this.groups.map((_, insnClass) => ['', 0, 0, [0, insnClass]] as const);
    this.hazards = new Hazards({
      collapses,
      queryUnits: [],
      reservations,
      bypasses: [],
      automata: [{ name: '', parts: [0], canLock: false }],
      parts: [data],
    });
  }

  issue(state: number, group: number): number {
    this.state[0] = state;
    return this.hazards.tryIssue(this.state, group) ? this.state[0] : STALLS;
  }

  advance(state: number): number {
    this.state[0] = state;
    this.hazards.advanceCycle(this.state);
    return this.state[0];
  }
}

export interface Bundle extends Both<readonly Automaton[]> {
  readonly isEqual: boolean;
}

function automataOf(pipeline: PipelineData, indices: readonly number[]): Automaton[] {
  const automata = pipeline.automata.map(
    ({ name, parts }) => new Automaton({ name, ...(pipeline.parts[parts[0]] as TableData) }, pipeline.collapses),
  );
  indices.forEach((index, reservation) => {
    const steps = pipeline.reservations[index][3];
    for (let at = 0; at < steps.length; at += 2) {
      automata[steps[at]].groups[steps[at + 1]].reservations.push(reservation);
      automata[steps[at]].reservations.push(reservation);
    }
  });
  return automata.filter(({ reservations }) => reservations.length > 0);
}

export const reservationsOf = (bundle: Both<readonly Automaton[]>): number[] =>
  [...new Set([...bundle.old, ...bundle.new].flatMap(({ reservations }) => reservations))].sort((a, b) => a - b);

/** The old side is the first machine. */
export function compareAutomata(
  automata: Both<readonly Automaton[]>,
  among: readonly number[],
  budget: Budget,
): Comparison {
  const distinct = distinctReservations([...automata.old, ...automata.new], among);
  return compareMachines(machineOf(automata.old), machineOf(automata.new), distinct, budget);
}

const tablesText = ({ data, collapses, groups }: Automaton): string =>
  JSON.stringify([{ ...data, name: '', queryUnits: data.queryUnits.length }, collapses, groups]);

function isProvedEqual(pair: Both<Automaton>): boolean {
  const { old: first, new: second } = mapBoth(pair, ({ data }) => data);
  const steps = PAIRS_PER_STATE * (first.states + second.states) * (first.classes + second.classes + 1);
  const alone = mapBoth(pair, (automaton) => [automaton]);
  return compareAutomata(alone, reservationsOf(alone), { steps }).kind === 'same';
}

/** Automata are connected by the reservations that they have in common. */
function connectedGroups(automata: Both<readonly Automaton[]>): Bundle[] {
  const all = [...automata.old, ...automata.new];
  const parents = [...all.keys()];
  const rootOf = (start: number): number => {
    let at = start;
    while (parents[at] !== at) at = parents[at] = parents[parents[at]];
    return at;
  };
  const firstUser = new Map<number, number>();
  all.forEach(({ reservations }, at) => {
    for (const reservation of reservations) {
      if (firstUser.has(reservation)) parents[rootOf(at)] = rootOf(firstUser.get(reservation)!);
      else firstUser.set(reservation, at);
    }
  });
  return groupsOf(all.keys(), rootOf).map((members) => ({
    old: members.filter((at) => at < automata.old.length).map((at) => all[at]),
    new: members.filter((at) => at >= automata.old.length).map((at) => all[at]),
    isEqual: false,
  }));
}

export function bundlesOf(sides: Both<Side>, shared: Shared): Bundle[] {
  const automata = mapBoth(sides, ({ pipeline }, side) =>
    automataOf(
      pipeline,
      shared.map((pair) => pair[side].index),
    ),
  );
  const { pairs, added, removed } = pairUp(automata, [tablesText]);
  const equal = [...pairs];
  const waiting = groupBy(removed, ({ reservations }) => reservations.join());
  const unmatched = added.filter((automaton) => {
    const candidates = waiting.get(automaton.reservations.join()) ?? [];
    const at = candidates.findIndex((old) => isProvedEqual({ old, new: automaton }));
    if (at >= 0) equal.push({ old: candidates.splice(at, 1)[0], new: automaton });
    return at < 0;
  });
  return [
    ...connectedGroups({ old: [...waiting.values()].flat(), new: unmatched }),
    ...equal.map((pair) => ({ old: [pair.old], new: [pair.new], isEqual: true })),
  ];
}
