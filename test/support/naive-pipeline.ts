// A deliberately naive model of a pipeline, to hold the generated tables against. It shares no code with src/.
// What is reserved is a sorted list of "unit@cycle", and every question is answered by search.
import type { Expression, Pipeline } from './random-pipeline';

type Reserved = readonly string[];
/** One automaton's state: a single member, or under `ndfa` one for each way the choices so far could have gone. */
type Members = readonly Reserved[];
/** The members of each automaton. */
export type NaiveState = readonly Members[];

const IDLE: Members = [[]];

const unitOf = (use: string) => use.split('@')[0];
const cycleOf = (use: string) => Number(use.split('@')[1]);
const union = (left: Reserved, right: Reserved): Reserved => [...new Set([...left, ...right])].sort();
const shifted = (uses: Reserved, by: number): Reserved =>
  uses
    .filter((use) => cycleOf(use) + by >= 0)
    .map((use) => `${unitOf(use)}@${cycleOf(use) + by}`)
    .sort();
const keyOf = (members: Members) => members.map((member) => `{${member}}`).join('');

function distinct(members: Members): Members {
  const byText = new Map(members.map((member) => [member.join(), member]));
  return [...byText.keys()].sort().map((text) => byText.get(text)!);
}

interface Way {
  uses: Reserved;
  cycles: number;
}

/** Every way to satisfy an expression, the preferred one first. */
function waysOf(expression: Expression, named: Pipeline['named']): Way[] {
  const combined = (operands: Expression[], combine: (left: Way, right: Way) => Way) =>
    operands
      .map((operand) => waysOf(operand, named))
      .reduce((lefts, rights) => lefts.flatMap((left) => rights.map((right) => combine(left, right))));

  switch (expression.kind) {
    case 'nothing':
      return [{ uses: [], cycles: 1 }];
    case 'unit':
      return [{ uses: [`${expression.name}@0`], cycles: 1 }];
    case 'named':
      return waysOf(named.find(({ name }) => name === expression.name)!.expression, named);
    case 'repeat':
      return waysOf({ kind: ',', operands: Array<Expression>(expression.count).fill(expression.operand) }, named);
    case '|':
      return expression.operands.flatMap((operand) => waysOf(operand, named));
    case '+':
      return combined(expression.operands, (left, right) => ({
        uses: union(left.uses, right.uses),
        cycles: Math.max(left.cycles, right.cycles),
      }));
    case ',':
      return combined(expression.operands, (left, right) => ({
        uses: union(left.uses, shifted(right.uses, left.cycles)),
        cycles: left.cycles + right.cycles,
      }));
  }
}

/** Whether `wanted` may be added to `before`. Each unit's sets are judged in the cycle in which it is wanted. */
function fits(sets: Pipeline['sets'], before: Reserved, wanted: Reserved): boolean {
  const after = [...before, ...wanted];
  return wanted.every((use) => {
    const unit = unitOf(use);
    const heldIn = (reserved: Reserved) => (pattern: string[]) =>
      pattern.every((other) => reserved.includes(`${other}@${cycleOf(use)}`));
    const patterns = (kind: string) =>
      sets.filter((set) => set.kind === kind && set.units.includes(unit)).flatMap((set) => set.patterns);
    const anyIfAsked = (kind: string, reserved: Reserved) =>
      patterns(kind).length === 0 || patterns(kind).some(heldIn(reserved));
    const excludedBy = sets
      .filter((set) => set.kind === 'exclusion' && set.patterns.flat().includes(unit))
      .flatMap((set) => set.units.map((other) => [other]));

    return (
      ![[unit], ...patterns('exclusion'), ...excludedBy, ...patterns('absence')].some(heldIn(before)) &&
      !patterns('final_absence').some(heldIn(after)) &&
      anyIfAsked('presence', before) &&
      anyIfAsked('final_presence', after)
    );
  });
}

interface Node {
  members: Members;
  /** For each reservation, the node that it leads to, if it fits. */
  issued: (Node | undefined)[];
  advanced?: Node;
}

/** Thrown when an automaton has more states than the caller is willing to wait for. */
export class TooManyStates extends Error {}

/** A pipeline that is left unexplored may be of any size. It ignores no reservation, and knows no delays. */
type StateLimit = number | 'unexplored';

class NaiveAutomaton {
  /** For each reservation, its alternatives as far as this automaton's units go. */
  private readonly alternatives: Reserved[][];
  private readonly nodes = new Map<string, Node>();
  /** For each reservation, whether no state lets it issue. The automaton then has no say about it. */
  readonly ignores: boolean[];

  constructor(
    private readonly pipeline: Pipeline,
    readonly name: string,
    stateLimit: StateLimit,
  ) {
    const isOwn = (use: string) => pipeline.units.some((unit) => unit.name === unitOf(use) && unit.automaton === name);
    const written = pipeline.reservations.map(({ expression }) =>
      waysOf(expression, pipeline.named).map(({ uses }) => uses.filter(isOwn)),
    );
    // Reservations with the same set of alternatives all take the order of the first.
    this.alternatives = written.map((own) => written.find((other) => keyOf(distinct(other)) === keyOf(distinct(own)))!);
    if (stateLimit !== 'unexplored') this.explore(stateLimit);
    const nodes = [...this.nodes.values()];
    this.ignores = written.map(
      (_, reservation) => nodes.length > 0 && nodes.every((node) => !node.issued[reservation]),
    );
  }

  private explore(stateLimit: number): void {
    const nodeOf = (members: Members): Node => {
      const key = keyOf(members);
      if (!this.nodes.has(key)) this.nodes.set(key, { members, issued: [] });
      if (this.nodes.size > stateLimit) throw new TooManyStates();
      return this.nodes.get(key)!;
    };
    nodeOf(IDLE);
    // A Map's iterator also visits the entries that are added on the way.
    for (const node of this.nodes.values()) {
      node.advanced = nodeOf(this.advance(node.members));
      node.issued = this.alternatives.map((_, reservation) => {
        const next = this.issue(node.members, reservation);
        return next && nodeOf(next);
      });
    }
  }

  issue(members: Members, reservation: number): Members | undefined {
    const results = members.flatMap((member) =>
      this.alternatives[reservation]
        .filter((uses) => fits(this.pipeline.sets, member, uses))
        .map((uses) => union(member, uses)),
    );
    if (results.length === 0) return undefined;
    return this.pipeline.options.includes('ndfa') ? distinct(results) : [results[0]];
  }

  advance(members: Members): Members {
    return distinct(members.map((member) => shifted(member, -1)));
  }

  /** The fewest cycle advances on any path to a state that takes the reservation, or 0 if there is no such path. */
  delay(members: Members, reservation: number): number {
    const seen = new Set<Node>();
    let frontier = [this.nodes.get(keyOf(members))!];
    for (let cycles = 0; frontier.length > 0; cycles++) {
      const sameCycle = new Set(frontier);
      for (const node of sameCycle) {
        if (node.issued[reservation]) return cycles;
        seen.add(node);
        for (const next of node.issued) if (next && !seen.has(next)) sameCycle.add(next);
      }
      frontier = [...sameCycle].map((node) => node.advanced!).filter((node) => !seen.has(node));
    }
    return 0;
  }

  /** Moore's partition refinement: split classes until the states of each agree on where every step leads. */
  minimalStates(): number {
    const nodes = [...this.nodes.values()];
    const queryUnits = this.pipeline.units.filter(({ query }) => query);
    const partition = (signature: (node: Node) => unknown[]) => {
      const numbers = new Map<string, number>();
      const classOf = new Map<Node | undefined, number>();
      for (const node of nodes) {
        const text = signature(node).join();
        if (!numbers.has(text)) numbers.set(text, numbers.size);
        classOf.set(node, numbers.get(text)!);
      }
      return { classOf, count: numbers.size };
    };

    let current = partition(({ members }) => queryUnits.map(({ name }) => holdsNow(members, name)));
    for (;;) {
      const { classOf, count } = current;
      current = partition((node) => [node, node.advanced, ...node.issued].map((next) => classOf.get(next)));
      if (current.count === count) return count;
    }
  }
}

function holdsNow(members: Members, unit: string): boolean {
  return members.some((member) => member.includes(`${unit}@0`));
}

/** The hazards of a pipeline. Each automaton picks its alternative without regard to the others. */
export class NaivePipeline {
  readonly automata: NaiveAutomaton[];
  readonly idle: NaiveState;

  constructor(
    private readonly pipeline: Pipeline,
    stateLimit: StateLimit,
  ) {
    // An automaton without units, which only `w` allows, is as if never declared.
    const used = pipeline.automata.filter((name) => pipeline.units.some((unit) => unit.automaton === name));
    const names = used.length > 0 ? used : [''];
    this.automata = names.map((name) => new NaiveAutomaton(pipeline, name, stateLimit));
    this.idle = names.map(() => IDLE);
  }

  /** The state after the issue, or undefined if it is refused. */
  issue(state: NaiveState, reservation: number): NaiveState | undefined {
    const next = this.automata.map((automaton, index) =>
      automaton.ignores[reservation] ? state[index] : automaton.issue(state[index], reservation),
    );
    return next.every((members) => members !== undefined) ? next : undefined;
  }

  advance(state: NaiveState): NaiveState {
    return this.automata.map((automaton, index) => automaton.advance(state[index]));
  }

  minIssueDelay(state: NaiveState, reservation: number): number {
    return Math.max(...this.automata.map((automaton, index) => automaton.delay(state[index], reservation)));
  }

  isDeadLocked(state: NaiveState): boolean {
    return this.automata.some((automaton, index) =>
      this.pipeline.reservations.every((_, reservation) => !automaton.issue(state[index], reservation)),
    );
  }

  isUnitReserved(state: NaiveState, unit: string): boolean {
    return state.some((members) => holdsNow(members, unit));
  }

  /** Every state that keeps exactly one member of each automaton. */
  collapses(state: NaiveState): NaiveState[] {
    return state.reduce<NaiveState[]>(
      (starts, members) => starts.flatMap((start) => members.map((member) => [...start, [member]])),
      [[]],
    );
  }
}

/** The bypasses between two reservations. Of those with the same guard, or none, only the first counts. */
function bypassesBetween(pipeline: Pipeline, producer: number, consumer: number): Pipeline['bypasses'] {
  const matches = (globs: string[], reservation: number) =>
    globs.some((glob) => {
      const source = glob.replaceAll('?', '.').replaceAll('*', '.*').replaceAll('[!', '[^');
      return new RegExp(`^${source}$`).test(pipeline.reservations[reservation].name);
    });
  return pipeline.bypasses
    .filter(({ producers, consumers }) => matches(producers, producer) && matches(consumers, consumer))
    .filter((bypass, _, all) => all.find(({ guard }) => guard === bypass.guard) === bypass);
}

/** The first bypass whose guard holds wins, then one without a guard wherever it stands, then the default. */
export function naiveLatency(
  pipeline: Pipeline,
  producer: number,
  consumer: number,
  holds: (guard: string) => boolean,
): number {
  const bypasses = bypassesBetween(pipeline, producer, consumer);
  const chosen =
    bypasses.find(({ guard }) => guard !== undefined && holds(guard)) ??
    bypasses.find(({ guard }) => guard === undefined);
  return (chosen ?? pipeline.reservations[producer]).latency;
}

export function naiveMaximalLatency(pipeline: Pipeline, producer: number): number {
  const bypasses = pipeline.reservations.flatMap((_, consumer) => bypassesBetween(pipeline, producer, consumer));
  return Math.max(pipeline.reservations[producer].latency, ...bypasses.map(({ latency }) => latency));
}
