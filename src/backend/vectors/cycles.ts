// What one iteration of a loop costs: its insns are list-scheduled, and the iterations follow each other in order.
import { addTo } from '../../common/collections';
import { IDLE, NO_RESERVATION, PipelineStates, REFUSED } from '../../schedule/search/states';
import type { Issuable, Target } from '../../target/target';
import type { Insn } from '../ir/insn';

interface Step {
  /** Each uses the result of the one before it. */
  readonly insns: readonly Insn[];
  /** The steps whose results it uses. Itself, or a later one, means that of the iteration before. */
  readonly inputs: readonly number[];
}

interface Node extends Issuable {
  readonly inputs: { readonly from: Node; readonly latency: number; readonly isCarried: boolean }[];
  /** The longest path from it to the end of the iteration. */
  height: number;
  /** Its place in the order of falling heights. */
  rank: number;
  /** The nodes that use its result in the same iteration. */
  readonly users: { readonly to: Node; readonly latency: number }[];
  /** The cycle of its latest issue. */
  issued: number;
  /** In the iteration in hand: how many of its inputs are still to issue, and when the others are there. */
  awaited: number;
  earliest: number;
}

/** The first iteration finds the pipeline empty, so only the others are counted. */
const COUNTED_ITERATIONS = 2;
/** No reservation that can issue at all waits so long. */
const MAX_WAIT = 1000;

function graphOf(target: Target, steps: readonly Step[]): Node[] {
  const chains = steps.map(({ insns }) =>
    insns.map((insn): Node => ({
      pattern: insn.pattern,
      recognized: insn,
      reservation: target.reservationOf(insn),
      inputs: [],
      height: 0,
      rank: 0,
      users: [],
      issued: -Infinity,
      awaited: 0,
      earliest: 0,
    })),
  );
  function link(from: Node | undefined, to: Node | undefined, isCarried: boolean): void {
    if (!from || !to) return;
    const latency = target.latency(from, to);
    to.inputs.push({ from, latency, isCarried });
    if (!isCarried) from.users.push({ to, latency });
  }
  chains.forEach((chain, index) => {
    chain.forEach((node, at) => link(chain[at - 1], node, false));
    for (const input of steps[index].inputs) link(chains[input].at(-1), chain[0], input >= index);
  });
  const nodes = chains.flat();
  for (const { inputs, height } of nodes.toReversed())
    for (const { from, latency, isCarried } of inputs)
      if (!isCarried) from.height = Math.max(from.height, height + latency);
  nodes.sort((a, b) => b.height - a.height).forEach((node, rank) => (node.rank = rank));
  return nodes;
}

/** The nodes of one iteration, as their inputs come in. */
class Agenda {
  /** By reservation, since those that share one are refused together. The most urgent is last. */
  private readonly ready = new Map<number, Node[]>();
  /** By the cycle in which they become ready. */
  private readonly coming = new Map<number, Node[]>();

  constructor(
    nodes: readonly Node[],
    public cycle: number,
  ) {
    for (const node of nodes) {
      const carried = node.inputs.filter(({ isCarried }) => isCarried);
      node.awaited = node.inputs.length - carried.length;
      node.earliest = carried.reduce((latest, { from, latency }) => Math.max(latest, from.issued + latency), cycle);
    }
    for (const node of nodes.toReversed()) {
      node.issued = -Infinity;
      if (node.awaited === 0) this.add(node);
    }
  }

  /** Takes the most urgent of the ready nodes that fit. */
  issue(fits: (reservation: number) => boolean): Node | undefined {
    let best: Node[] | undefined;
    for (const [reservation, queue] of this.ready)
      if (queue.length > 0 && (!best || queue.at(-1)!.rank < best.at(-1)!.rank) && fits(reservation)) best = queue;
    const node = best?.pop();
    if (!node) return undefined;
    node.issued = this.cycle;
    for (const { to, latency } of node.users) {
      to.earliest = Math.max(to.earliest, this.cycle + latency);
      if (--to.awaited === 0) this.add(to);
    }
    return node;
  }

  advance(): void {
    for (const node of this.coming.get(++this.cycle) ?? []) this.add(node);
  }

  private add(node: Node): void {
    if (node.earliest > this.cycle) return addTo(this.coming, node.earliest, node);
    const reservation = node.reservation ?? NO_RESERVATION;
    const queue = this.ready.get(reservation) ?? [];
    queue.splice(queue.findLastIndex(({ rank }) => rank > node.rank) + 1, 0, node);
    this.ready.set(reservation, queue);
  }
}

export function cyclesOfLoop(target: Target, steps: readonly Step[]): number {
  const nodes = graphOf(target, steps);
  const states = new PipelineStates(target.automata);
  let [cycle, state, firstEnd] = [0, IDLE, 0];
  const fits = (reservation: number): boolean => states.issue(state, reservation) !== REFUSED;
  for (let iteration = 0; iteration <= COUNTED_ITERATIONS; iteration++) {
    const agenda = new Agenda(nodes, cycle);
    for (let [left, waited] = [nodes.length, 0]; left > 0 && waited < MAX_WAIT;) {
      const next = agenda.issue(fits);
      if (next) [state, left, waited] = [states.issue(state, next.reservation ?? NO_RESERVATION), left - 1, 0];
      else {
        agenda.advance();
        [state, waited] = [states.advance(state), waited + 1];
      }
    }
    cycle = agenda.cycle;
    if (iteration === 0) firstEnd = cycle;
  }
  return (cycle - firstEnd) / COUNTED_ITERATIONS;
}
