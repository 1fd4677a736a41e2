// What one iteration of a loop costs: its insns are list-scheduled, and the iterations follow each other in order.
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
  return nodes.sort((a, b) => b.height - a.height);
}

function startIteration(nodes: readonly Node[]): void {
  for (const node of nodes) {
    [node.awaited, node.earliest] = [0, 0];
    for (const { from, latency, isCarried } of node.inputs) {
      if (isCarried) node.earliest = Math.max(node.earliest, from.issued + latency);
      else node.awaited++;
    }
  }
  for (const node of nodes) node.issued = -Infinity;
}

function issue(node: Node, cycle: number): void {
  node.issued = cycle;
  for (const { to, latency } of node.users) {
    to.awaited--;
    to.earliest = Math.max(to.earliest, cycle + latency);
  }
}

export function cyclesOfLoop(target: Target, steps: readonly Step[]): number {
  const nodes = graphOf(target, steps);
  const states = new PipelineStates(target.automata);
  let [cycle, state, firstEnd] = [0, IDLE, 0];
  const afterIssuing = (node: Node): number => states.issue(state, node.reservation ?? NO_RESERVATION);
  const canIssue = (node: Node): boolean =>
    node.awaited === 0 && node.earliest <= cycle && afterIssuing(node) !== REFUSED;
  for (let iteration = 0; iteration <= COUNTED_ITERATIONS; iteration++) {
    startIteration(nodes);
    const left = [...nodes];
    for (let waited = 0; left.length > 0 && waited < MAX_WAIT;) {
      const at = left.findIndex(canIssue);
      const next = at < 0 ? undefined : left.splice(at, 1)[0];
      if (next) issue(next, cycle);
      [state, cycle, waited] = next ? [afterIssuing(next), cycle, 0] : [states.advance(state), cycle + 1, waited + 1];
    }
    if (iteration === 0) firstEnd = cycle;
  }
  return (cycle - firstEnd) / COUNTED_ITERATIONS;
}
