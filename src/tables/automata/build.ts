// Builds one automaton, from its plan to its tables.
import { findInsnClasses } from './classes';
import { minimalDelays, waitingIsBest } from './delays';
import { encode, type EncodedAutomaton } from './encode';
import { explore } from './explore';
import { countArcs, type Watch } from './graph';
import { wordBudget } from './growth/budget';
import { Layout } from './layout';
import { listStates, type ListedState } from './listing';
import { minimize } from './minimize';
import type { AutomatonPlan } from './plan';
import { labelByQueryUnits } from './queries';
import { determinize } from './subsets';

export interface AutomatonStats {
  /** Patterns of reserved units that can arise. Those that forbid the same count once, where `explore` merges them. */
  readonly patterns: number;
  /** Before minimization. */
  readonly deterministicStates: number;
  readonly arcs: number;
  readonly milliseconds: number;
}

export interface BuiltAutomaton {
  readonly kind: 'built';
  readonly tables: EncodedAutomaton;
  /** For each of the plan's groups: its class, or `IGNORED`. */
  readonly classOf: readonly number[];
  /** The groups that can issue in no state. */
  readonly neverIssued: readonly number[];
  readonly stats: AutomatonStats;
  readonly listing: readonly ListedState[] | undefined;
}

export type BuildResult = BuiltAutomaton | { readonly kind: 'too large'; readonly states: number };

class TooLarge extends Error {
  constructor(readonly states: number) {
    super('too many states');
  }
}

export function buildAutomaton(plan: AutomatonPlan, onStates: (states: number) => void): BuildResult {
  try {
    return build(plan, (states, words) => {
      if (states > plan.stateBudget || words > wordBudget(plan.stateBudget)) throw new TooLarge(states);
      onStates(states);
    });
  } catch (error) {
    if (error instanceof TooLarge) return { kind: 'too large', states: error.states };
    throw error;
  }
}

function build(plan: AutomatonPlan, watch: Watch): BuiltAutomaton {
  const started = performance.now();
  const layout = new Layout(plan);
  watch(1, 3 * layout.words * plan.groups.reduce((sum, { alternatives }) => sum + alternatives.length, 0));
  const exploration = explore(plan, layout, watch);
  watch(exploration.graph.states, 0);
  const { graph: full, members } = exploration.hasChoices
    ? determinize(exploration.graph, watch)
    : { graph: exploration.graph, members: undefined };
  watch(full.states, 0);

  const { labels, reserved } = labelByQueryUnits(exploration, full.states, members);
  const { graph, originals } = plan.minimizes
    ? minimize(full, labels, layout.cycles)
    : { graph: full, originals: undefined };
  watch(graph.states, graph.states * graph.columns);
  const { classOf, columnOf, neverIssued } = findInsnClasses(graph);
  const delays = waitingIsBest(plan) ? undefined : minimalDelays(graph, columnOf);
  const tables = encode(
    {
      graph,
      columnOf,
      delays,
      labels: originals && reserved.size > 1 ? originals.map((state) => labels[state]) : labels,
      reserved,
    },
    plan.usesComb,
  );

  const patternsOf = (state: number): Int32Array[] => {
    const original = originals?.[state] ?? state;
    return Array.from(members?.get(original) ?? [original], (member) => exploration.patterns.get(member));
  };
  const listing = plan.wantsListing ? listStates(plan, layout, graph, columnOf, patternsOf) : undefined;
  const stats = {
    patterns: exploration.graph.states,
    deterministicStates: full.states,
    arcs: countArcs(graph),
    milliseconds: performance.now() - started,
  };
  return { kind: 'built', tables, classOf, neverIssued, stats, listing };
}
