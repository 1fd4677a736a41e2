// Holds the automata that are explored as collision vectors against those explored pattern by pattern.
import fc from 'fast-check';
import { startReading } from '../../../src/driver/analyze';
import { Reporter } from '../../../src/source/reporter';
import { buildAutomaton } from '../../../src/tables/automata/build';
import { explore } from '../../../src/tables/automata/explore';
import { Layout } from '../../../src/tables/automata/layout';
import { minimize } from '../../../src/tables/automata/minimize';
import { planAutomata, type AutomatonPlan } from '../../../src/tables/automata/plan';
import { labelByQueryUnits } from '../../../src/tables/automata/queries';
import { determinize } from '../../../src/tables/automata/subsets';
import { pipelineText, randomPipeline } from '../../support/random-pipeline';

function plansOf(text: string, stateBudget?: number): AutomatonPlan[] {
  const { pipeline } = startReading(['p.md'], { readFile: () => text }, new Reporter());
  return planAutomata(pipeline, stateBudget);
}

/** With `minimizes` off, `explore` keeps every pattern. The automaton is minimized all the same. */
function minimalOf(plan: AutomatonPlan) {
  const layout = new Layout(plan);
  const exploration = explore(plan, layout, () => {});
  const { graph: full, members } = determinize(exploration.graph, () => {});
  const { labels, reserved } = labelByQueryUnits(exploration, full.states, members);
  const { graph, originals = labels.map((_, state) => state) } = minimize(full, labels, layout.cycles);
  const { patterns } = exploration;
  return {
    patterns: Array.from({ length: exploration.graph.states }, (_, state) => patterns.get(state).join()),
    automaton: {
      arcs: graph.arcs.subarray(0, graph.starts[graph.states]).join(),
      reserved: Array.from(originals, (state) => reserved.get(labels[state]).join('')).join(),
    },
  };
}

test('merging patterns changes no minimal automaton, and keeps a true pattern for each state', () => {
  const merged = { sets: 0, queries: 0, ndfa: 0 };
  for (const pipeline of fc.sample(randomPipeline({ misalignedSums: false }), { seed: 1, numRuns: 100 })) {
    for (const drawn of plansOf(pipelineText(pipeline), 500)) {
      const plan = { ...drawn, collapses: false, minimizes: false };
      if (buildAutomaton(plan, () => {}).kind !== 'built') continue;
      const plain = minimalOf(plan);
      const vectors = minimalOf({ ...plan, minimizes: true });
      expect(vectors.automaton).toEqual(plain.automaton);
      const kept = new Set(vectors.patterns);
      expect(vectors.patterns).toEqual(plain.patterns.filter((pattern) => kept.has(pattern)));

      if (kept.size === plain.patterns.length) continue;
      merged.sets += Number(plan.rules.length > 0);
      merged.queries += Number(plan.units.some(({ isQuery }) => isQuery));
      merged.ndfa += Number(plan.isNondeterministic);
    }
  }
  expect(Math.min(...Object.values(merged))).toBeGreaterThanOrEqual(5);
});

describe('a decoder that is busy for as long as either of its stages', () => {
  const text = `
    (define_cpu_unit "decode,a,b")
    (define_insn_reservation "first" 1 (const_int 1) "(decode+a)*3")
    (define_insn_reservation "second" 1 (const_int 1) "(decode+b)*3")`;
  const statesBefore = (more: string) => {
    const built = buildAutomaton(plansOf(text + more)[0], () => {});
    return built.kind === 'built' ? built.stats.deterministicStates : undefined;
  };

  test('is found with its fewest states', () => expect(statesBefore('')).toBe(4));

  test('has a state for each pattern under no-minimization', () =>
    expect(statesBefore('(automata_option "no-minimization")')).toBe(7));
});
