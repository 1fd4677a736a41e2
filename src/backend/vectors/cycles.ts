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
    })),
  );
  function link(from: Node | undefined, to: Node | undefined, isCarried: boolean): void {
    if (from && to) to.inputs.push({ from, latency: target.latency(from, to), isCarried });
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

export function cyclesOfLoop(target: Target, steps: readonly Step[]): number {
  const nodes = graphOf(target, steps);
  const states = new PipelineStates(target.automata);
  let [cycle, state, firstEnd] = [0, IDLE, 0];
  let before = new Map<Node, number>();
  for (let iteration = 0; iteration <= COUNTED_ITERATIONS; iteration++) {
    const issued = new Map<Node, number>();
    const isReady = ({ inputs }: Node): boolean =>
      inputs.every(
        ({ from, latency, isCarried }) =>
          (isCarried ? (before.get(from) ?? -Infinity) : (issued.get(from) ?? Infinity)) + latency <= cycle,
      );
    const afterIssuing = (node: Node): number => states.issue(state, node.reservation ?? NO_RESERVATION);
    for (let waited = 0; issued.size < nodes.length && waited < MAX_WAIT;) {
      const next = nodes.find((node) => !issued.has(node) && isReady(node) && afterIssuing(node) !== REFUSED);
      if (next) issued.set(next, cycle);
      [state, cycle, waited] = next ? [afterIssuing(next), cycle, 0] : [states.advance(state), cycle + 1, waited + 1];
    }
    if (iteration === 0) firstEnd = cycle;
    before = issued;
  }
  return (cycle - firstEnd) / COUNTED_ITERATIONS;
}
