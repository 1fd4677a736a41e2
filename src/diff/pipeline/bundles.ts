// Sorts the automata of two sides into bundles: pairs that are proved equal, and connected groups of the others.
import { StateSet } from '../../common/state-set';
import { groupBy, groupsOf } from '../../common/collections';
import { STALLS, distinctReservations, machineOf, type Stepper } from '../../hazards/machine';
import { compareMachines, type Budget, type Comparison } from '../../hazards/search';
import { Hazards } from '../../runtime/automata';
import type { PartData } from '../../runtime/automata-data';
import { pairUp } from '../items';
import { mapBoth, type Both } from '../model';
import type { Side } from '../side';
import { piecesOf } from './pieces';
import type { Shared } from './reservations';

/** Equal automata meet about one pair of states for each of their own. This leaves room for those not minimal. */
const PAIRS_PER_STATE = 4;

/** A part of a generated automaton by itself, over the shared reservations. Its groups are its classes. */
export class Automaton implements Stepper {
  readonly groups: { reservations: number[] }[];
  readonly reservations: number[] = [];
  private readonly hazards: Hazards;
  private readonly state: Int32Array;
  /** Numbers the states of a simulated part, which are several words long. */
  private readonly met: StateSet | undefined;

  constructor(
    readonly name: string,
    readonly data: PartData,
    readonly collapses: boolean,
  ) {
    const classes = data.kind === 'table' ? data.classes : data.alternatives.length;
    this.groups = Array.from({ length: classes }, () => ({ reservations: [] }));
    const reservations = this.groups.map((_, insnClass) => ['', 0, 0, [0, insnClass]] as const);
    this.hazards = new Hazards({
      collapses,
      queryUnits: [],
      reservations,
      bypasses: [],
      automata: [{ name: '', parts: [0], canLock: false }],
      parts: [data],
    });
    this.state = this.hazards.createState();
    this.met = data.kind === 'simulated' ? new StateSet() : undefined;
    this.numberOfState();
  }

  issue(state: number, group: number): number {
    return this.hazards.tryIssue(this.load(state), group) ? this.numberOfState() : STALLS;
  }

  advance(state: number): number {
    this.hazards.advanceCycle(this.load(state));
    return this.numberOfState();
  }

  private load(state: number): Int32Array {
    if (this.met) this.state.set(this.met.get(state));
    else this.state[0] = state;
    return this.state;
  }

  private numberOfState(): number {
    return this.met ? this.met.add(this.state, this.state.length) : this.state[0];
  }
}

export interface Bundle extends Both<readonly Automaton[]> {
  readonly isEqual: boolean;
}

function automataOf(side: Side, indices: readonly number[]): Automaton[] {
  const { automata, collapses } = side.pipeline;
  return automata
    .flatMap(({ name }, declared) =>
      piecesOf(side, declared, indices).map(({ data, classOf }) => {
        const automaton = new Automaton(name, data, collapses);
        classOf.forEach((insnClass, reservation) => {
          if (insnClass < 0) return;
          automaton.groups[insnClass].reservations.push(reservation);
          automaton.reservations.push(reservation);
        });
        return automaton;
      }),
    )
    .filter(({ reservations }) => reservations.length > 0);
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

/** A generated module lists the fields in an order of its own. */
const byKey = (a: [string, unknown], b: [string, unknown]): number => (a[0] < b[0] ? -1 : 1);

const tablesText = ({ data, collapses, groups }: Automaton): string =>
  JSON.stringify([Object.entries({ ...data, queryUnits: data.queryUnits.length }).sort(byKey), collapses, groups]);

function isProvedEqual(pair: Both<Automaton>): boolean {
  const states = mapBoth(pair, ({ data }) => (data.kind === 'table' ? data.states : 0));
  const steps = PAIRS_PER_STATE * (states.old + states.new) * (pair.old.groups.length + pair.new.groups.length + 1);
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
  const automata = mapBoth(sides, (one, side) =>
    automataOf(
      one,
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
