// How often a reservation issues when nothing else runs, and which units hold it to that.
import { gcd } from '../common/integers';
import type { Pipeline } from '../description/pipeline/model';
import type { AutomatonModel, PipelineModel } from '../hazards/model';
import { simulate, type Machine } from '../hazards/simulate';
import { Hazards } from '../runtime/automata';
import { isTouchedBy } from '../tables/automata/plan';
import { pipelineData, type FinishedAutomaton } from '../tables/automata/tables';
import type { Throughput } from './model';
import { withoutUnits } from './without-units';

interface Steady {
  readonly issues: number;
  readonly cycles: number;
  /** The most issues in one cycle. */
  readonly peak: number;
}

/** Automata whose periods share no factor repeat together only after their product. */
const MOST_CYCLES = 100_000;

/** Issues as early as the machine lets it, until a cycle starts as an earlier one did. */
function steadyState(machine: Machine, reservation: number, mostInCycle = Infinity): Steady | 'unlimited' | 'unknown' {
  const state = machine.createState();
  const seen = new Map<string, { issues: number; cycle: number }>();
  let [issues, peak] = [0, 0];
  for (let cycle = 0; cycle < MOST_CYCLES; cycle++) {
    let key = state.join();
    const earlier = seen.get(key);
    if (earlier) return { issues: issues - earlier.issues, cycles: cycle - earlier.cycle, peak };
    seen.set(key, { issues, cycle });
    for (let inCycle = 1; machine.tryIssue(state, reservation); inCycle++) {
      if (key === state.join()) return 'unlimited';
      if (inCycle > mostInCycle) return 'unknown';
      key = state.join();
      issues++;
      peak = Math.max(peak, inCycle);
    }
    machine.advanceCycle(state);
  }
  return 'unknown';
}

/** What one automaton knows of a reservation, which is number 0 in the model. */
interface Part {
  readonly model: AutomatonModel;
  readonly units: readonly { readonly name: string }[];
}

/**
 * Sets of units, each of which gives the measured rate without any other. A set is found by leaving out one unit after
 * another for as long as the rate stays.
 */
function limitingSets(parts: readonly Part[], choice: PipelineModel['choice'], measured: Steady): string[][] {
  const namesOf = ({ model, units }: Part): string[] =>
    [...new Set(model.groups[0].alternatives.flatMap((uses) => uses.map((use) => use % model.units)))]
      .sort((a, b) => a - b)
      .map((unit) => units[unit].name);
  const own = parts.flatMap(namesOf);
  function givesRate(names: readonly string[]): boolean {
    const dropped = new Set(own);
    for (const name of names) dropped.delete(name);
    const automata = parts.map(({ model, units }) => withoutUnits(model, (unit) => dropped.has(units[unit].name)));
    // A trial that runs far ahead has failed, and under ndfa its open choices would multiply.
    const trial = steadyState(simulate({ choice, automata }), 0, 2 * Math.max(measured.peak, measured.issues));
    return typeof trial === 'object' && trial.issues * measured.cycles === measured.issues * trial.cycles;
  }

  const sets: string[][] = [];
  for (let left = own; left.length > 0 && givesRate(left);) {
    let needed = left;
    for (const name of left) {
      const fewer = needed.filter((other) => other !== name);
      if (givesRate(fewer)) needed = fewer;
    }
    if (needed.length === 0) break;
    sets.unshift(needed);
    left = left.filter((name) => !needed.includes(name));
  }
  return sets;
}

/** For each reservation. The rate is measured on the finished tables, as a scheduler would meet it. */
export function measureThroughputs(pipeline: Pipeline, automata: readonly FinishedAutomaton[]): Throughput[] {
  const tables = new Hazards(pipelineData(pipeline, automata));
  const choice = pipeline.options.has('ndfa') ? 'ndfa' : 'first-fit';
  const uses = pipeline.reservations.map(() => ({ key: '', parts: [] as Part[], canIssue: true }));
  automata.forEach(({ plan: { units, groups, rules }, neverIssued }, automaton) =>
    groups.forEach((group, index) => {
      if (!isTouchedBy(group)) return;
      const part = { units, model: { units: units.length, rules, groups: [{ ...group, reservations: [0] }] } };
      for (const reservation of group.reservations) {
        uses[reservation].key += `${automaton}:${index} `;
        uses[reservation].parts.push(part);
        if (neverIssued.includes(index)) uses[reservation].canIssue = false;
      }
    }),
  );

  function measure(reservation: number): Throughput {
    const { parts, canIssue } = uses[reservation];
    if (!canIssue) return { kind: 'never' };
    const steady = steadyState(tables, reservation);
    if (typeof steady === 'string') return { kind: steady };
    if (steady.issues === 0) return { kind: 'not alone' };
    const factor = Number(gcd(BigInt(steady.issues), BigInt(steady.cycles)));
    const limits = limitingSets(parts, choice, steady);
    return { kind: 'steady', issues: steady.issues / factor, cycles: steady.cycles / factor, limits };
  }

  const known = new Map<string, Throughput>();
  return uses.map(({ key }, reservation) => {
    if (!known.has(key)) known.set(key, measure(reservation));
    return known.get(key)!;
  });
}
