// The states and arcs of an automaton in words, for `(automata_option "v")`.
import { isDeadLocked } from './encode';
import { NO_ARC, type Graph } from './graph';
import type { Layout } from './layout';
import type { AutomatonPlan } from './plan';

export interface ListedState {
  /** What is reserved, as a reservation expression. */
  readonly holds: string;
  readonly isDeadLocked: boolean;
  readonly arcs: readonly { readonly label: string; readonly target: number }[];
}

/** `patternsOf` gives the packed states that a state of the graph stands for. */
export function listStates(
  plan: AutomatonPlan,
  layout: Layout,
  graph: Graph,
  columnOf: readonly number[],
  patternsOf: (state: number) => Int32Array[],
): ListedState[] {
  const labelled = columnOf.map((column, index): [number, string] => [column, `class ${index}`]);
  labelled.push([graph.insns, 'next cycle']);
  if (plan.collapses) labelled.push([graph.insns + 1, 'collapse']);
  return Array.from({ length: graph.states }, (_, state) => {
    const members = patternsOf(state).map((pattern) => spell(plan, layout, pattern));
    return {
      holds: members.length === 1 ? members[0] : members.map((member) => `(${member})`).join(' | '),
      isDeadLocked: isDeadLocked(graph, state),
      arcs: labelled
        .map(([column, label]) => ({ label, target: graph.next[state * graph.columns + column] }))
        .filter(({ target }) => target !== NO_ARC),
    };
  });
}

function spell({ units }: AutomatonPlan, layout: Layout, pattern: Int32Array): string {
  const runs: { names: string[]; cycles: number }[] = [];
  for (let cycle = 0; cycle < layout.cycles; cycle++) {
    const names = units.filter((_, unit) => layout.holds(pattern, unit, cycle)).map(({ name }) => name);
    if (runs.at(-1)?.names.join() === names.join()) runs.at(-1)!.cycles++;
    else runs.push({ names, cycles: 1 });
  }
  if (runs.at(-1)?.names.length === 0) runs.pop();
  const parts = runs.map(({ names, cycles }) => {
    const together = names.join('+') || 'nothing';
    return cycles === 1 ? together : `${names.length > 1 ? `(${together})` : together}*${cycles}`;
  });
  return parts.join(', ') || 'nothing';
}
