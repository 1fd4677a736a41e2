// The states and arcs of an automaton in words, for `(automata_option "v")`.
import type { ArcLists } from './graph';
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
  graph: ArcLists,
  columnOf: readonly number[],
  patternsOf: (state: number) => Int32Array[],
): ListedState[] {
  const labels = new Map(columnOf.map((column, index) => [column, `class ${index}`]));
  labels.set(graph.insns, 'next cycle').set(graph.insns + 1, 'collapse');
  return Array.from({ length: graph.states }, (_, state) => {
    const members = patternsOf(state).map((pattern) => spell(plan, layout, pattern));
    const list = graph.arcs.subarray(graph.starts[state], graph.starts[state + 1]);
    const arcs = [];
    for (let at = 0; at < list.length; at += 2)
      if (labels.has(list[at])) arcs.push({ label: labels.get(list[at])!, target: list[at + 1] });
    return {
      holds: members.length === 1 ? members[0] : members.map((member) => `(${member})`).join(' | '),
      isDeadLocked: list.length === 2,
      arcs,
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
