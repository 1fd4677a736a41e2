// Finds shortest sequences on which two pipelines differ, by counterexample-guided abstraction refinement (Clarke and
// others). The search starts with only the automata that changed. If another automaton refuses the sequence found, it
// joins the search. Any sequence that tells the whole pipelines apart also tells the few automata apart, so the first
// that none refuses is a shortest.
import { groupsOf } from '../../common/collections';
import { machineOf } from '../../hazards/machine';
import type { Budget, Comparison } from '../../hazards/search';
import { NEXT_CYCLE, issuesOf, type Step } from '../../hazards/sequence';
import { mapBoth, type Both, type HazardChange } from '../model';
import { withoutSpace } from '../printer';
import type { Side } from '../side';
import { bundlesOf, compareAutomata, reservationsOf, type Automaton, type Bundle } from './bundles';
import type { Core, Shared } from './reservations';

function accepts(automata: readonly Automaton[], steps: readonly Step[]): boolean {
  const used = new Set(steps);
  const machine = machineOf(automata.filter(({ reservations }) => reservations.some((one) => used.has(one))));
  const state = machine.createState();
  for (const step of steps) {
    if (step === NEXT_CYCLE) machine.advanceCycle(state);
    else if (!machine.tryIssue(state, step)) return false;
  }
  return true;
}

function search(
  changed: Bundle,
  bundles: readonly Bundle[],
  core: Pick<Core, 'reservations'> | undefined,
  budget: Budget,
): Comparison {
  for (const included = [changed]; ;) {
    const automata = mapBoth(changed, (_, side) => included.flatMap((bundle) => bundle[side]));
    const among = reservationsOf(automata).filter((reservation) => core?.reservations.has(reservation) ?? true);
    const result = compareAutomata(automata, among, budget);
    if (result.kind !== 'different') return result;
    const [taker, staller] = result.acceptedBy === 'first' ? (['old', 'new'] as const) : (['new', 'old'] as const);
    const refusing = bundles.find(
      (bundle) =>
        !included.includes(bundle) &&
        !(accepts(bundle[taker], result.steps) && accepts(bundle[staller], result.steps.slice(0, -1))),
    );
    if (!refusing) return result;
    included.push(refusing);
  }
}

const runsOn = (core: Core, steps: readonly Step[]): boolean =>
  steps.every((step) => step === NEXT_CYCLE || core.reservations.has(step));

/** A sequence that mixes the insns of several cores is given only if none of one core is found. */
function searchCores(changed: Bundle, bundles: readonly Bundle[], cores: readonly Core[], steps: number): Comparison {
  const overall = search(changed, bundles, undefined, { steps });
  if (overall.kind === 'same' || (overall.kind === 'different' && cores.some((core) => runsOn(core, overall.steps))))
    return overall;
  const own = reservationsOf(changed);
  const budget = { steps };
  const found = groupsOf(cores.length > 1 ? cores : [], ({ reservations }) => [...reservations].join())
    .filter(([core]) => own.some((reservation) => core.reservations.has(reservation)))
    .map(([core]) => search(changed, bundles, core, budget))
    .filter((result) => result.kind === 'different');
  return found.sort((a, b) => a.steps.length - b.steps.length)[0] ?? overall;
}

/** A step of a simulated part costs about so many of a table, in time and in memory. */
const SIMULATED_STEP = 16;
/** One pair of reservations may take this share of the budget. */
const PAIR_SHARE = 1 / 16;

/** A simulated part has too many short sequences to get past, so the long ones of one or two reservations are tried too. */
function searchBundle(changed: Bundle, bundles: readonly Bundle[], cores: readonly Core[], budget: number): Comparison {
  if ([...changed.old, ...changed.new].every(({ data }) => data.kind === 'table'))
    return searchCores(changed, bundles, cores, budget);
  let left = Math.ceil(budget / SIMULATED_STEP);
  const share = Math.ceil(left * PAIR_SHARE);
  const overall = searchCores(changed, bundles, cores, left);
  if (overall.kind !== 'undecided') return overall;
  const own = reservationsOf(changed);
  for (let apart = 0; apart < own.length; apart++) {
    for (let at = 0; at + apart < own.length && left > 0; at++) {
      const allowed = { steps: share };
      const result = search(changed, bundles, { reservations: new Set([own[at], own[at + apart]]) }, allowed);
      if (result.kind === 'different') return result;
      left -= share - allowed.steps;
    }
  }
  return overall;
}

/** `budget` is for each group of changed automata. */
export function compareHazards(
  sides: Both<Side>,
  shared: Shared,
  cores: readonly Core[],
  budget: number,
): HazardChange[] {
  const bundles = bundlesOf(sides, shared);
  const results = bundles
    .filter(({ isEqual }) => !isEqual)
    .map((bundle) => ({ bundle, result: searchBundle(bundle, bundles, cores, budget) }));

  return groupsOf(results, ({ bundle, result }) =>
    result.kind === 'different' ? result.steps.join() : bundle,
  ).flatMap((alike): HazardChange | [] => {
    const { result } = alike[0];
    if (result.kind === 'same') return [];
    const changed = mapBoth(sides, (_, side) => alike.flatMap(({ bundle }) => bundle[side]));
    const automata = [...new Set([...changed.new, ...changed.old].map(({ name }) => name))];
    const expressions = reservationsOf(changed)
      .map((at) => ({
        reservation: shared[at].new.label,
        ...mapBoth(sides, ({ modules }, side) => withoutSpace(modules.units.expressionOf(shared[at][side].index))),
      }))
      .filter((change) => change.old !== change.new);
    if (result.kind === 'undecided') return { ...result, automata, expressions };
    return {
      kind: 'different',
      automata,
      expressions,
      sequence: issuesOf(result.steps).map(({ reservation, cycle }) => ({
        reservation: shared[reservation].new.label,
        cycle,
      })),
      acceptedBy: result.acceptedBy === 'first' ? 'old' : 'new',
      cores: cores.length > 1 ? cores.filter((core) => runsOn(core, result.steps)).map(({ name }) => name) : null,
    };
  });
}
