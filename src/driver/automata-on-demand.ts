// A description may hold the pipelines of dozens of cores. This builds only the automata that are asked about.
import type { Pipeline } from '../description/pipeline/model';
import { Hazards } from '../runtime/automata';
import { UnitTables } from '../runtime/units';
import { Reporter } from '../source/reporter';
import { IGNORED } from '../tables/automata/classes';
import { buildParts, type PartedAutomaton } from '../tables/automata/growth/parts';
import { isTouchedBy, planAutomata, type AutomatonPlan } from '../tables/automata/plan';
import { checkAutomata, pipelineData, type FinishedAutomaton } from '../tables/automata/tables';
import { buildUnitTable } from '../tables/units/table';
import type { Units } from '../target/target';
import { UsageError } from '../target/usage-error';
import { startAutomata, type Options, type Progress } from './analyze';
import { LateAutomata, REFUSED } from './late-automata';

/** Keeps the place of an automaton that is not built. It has no say over anything. */
function standIn(plan: AutomatonPlan): PartedAutomaton {
  const empty = buildParts({ ...plan, units: [], rules: [], groups: [] }, () => {});
  return { ...empty, parts: empty.parts.map((part) => ({ ...part, classOf: plan.groups.map(() => IGNORED) })) };
}

export class AutomataOnDemand {
  readonly reservations: Pipeline['reservations'];
  readonly units: Units;
  private readonly plans: readonly AutomatonPlan[];
  private readonly built = new Map<AutomatonPlan, PartedAutomaton>();
  /** By reservation: whether all the automata that it touches are built. */
  private readonly isReady: Uint8Array;
  private hazards: Hazards;
  /** Their state is the last word of a state. */
  private readonly late = new LateAutomata();
  private unitTables!: UnitTables;

  constructor(
    private readonly pipeline: Pipeline,
    stateBudget?: number,
  ) {
    this.reservations = pipeline.reservations;
    this.plans = planAutomata(pipeline, stateBudget).map((plan) => ({ ...plan, wantsListing: false }));
    this.isReady = new Uint8Array(pipeline.reservations.length);
    this.hazards = this.assemble(this.plans, new Reporter());
    const { units, rules, isNondeterministic } = this.unitTables;
    this.units = {
      units,
      rules,
      isNondeterministic,
      expressionOf: (reservation) => this.unitTables.expressionOf(reservation),
      choicesOf: (reservation) => {
        if (this.isReady[reservation] === 0) this.buildLate(reservation);
        return this.unitTables.choicesOf(reservation);
      },
    };
  }

  /** Builds what these reservations need, on several threads, and reports its faults. No state may exist yet. */
  async prepare(
    reservations: readonly number[],
    options: Options,
    reporter: Reporter,
    onProgress?: (progress: Progress) => void,
  ): Promise<void> {
    const plans = this.missingFor(reservations);
    const results = await startAutomata(plans, options, onProgress)();
    plans.forEach((plan, index) => this.built.set(plan, results[index]));
    this.hazards = this.assemble(plans, reporter);
    for (const reservation of reservations) this.isReady[reservation] = 1;
  }

  createState(): Int32Array {
    return new Int32Array(this.hazards.createState().length + 1);
  }

  tryIssue(state: Int32Array, reservation: number): boolean {
    if (this.isReady[reservation] === 0) this.buildLate(reservation);
    const late = this.late.issued(state[state.length - 1], reservation);
    if (late === REFUSED || !this.hazards.tryIssue(state, reservation)) return false;
    state[state.length - 1] = late;
    return true;
  }

  advanceCycle(state: Int32Array): void {
    this.hazards.advanceCycle(state);
    state[state.length - 1] = this.late.advanced(state[state.length - 1]);
  }

  latency(producer: number, consumer: number, guard?: (name: string) => boolean): number {
    return this.hazards.latency(producer, consumer, guard);
  }

  /** An input may name a reservation of another core. */
  private buildLate(reservation: number): void {
    const plans = this.missingFor([reservation]);
    for (const plan of plans)
      this.built.set(
        plan,
        buildParts(plan, () => {}),
      );
    const reporter = new Reporter();
    if (plans.length > 0) this.late.add(this.assemble(plans, reporter));
    const error = reporter.finish().find(({ severity }) => severity === 'error');
    if (error) throw new UsageError(`${error.file}:${error.line}:${error.column}: ${error.message}`);
    this.isReady[reservation] = 1;
  }

  private missingFor(reservations: readonly number[]): AutomatonPlan[] {
    const wanted = new Set(reservations);
    return this.plans.filter(
      (plan) =>
        !this.built.has(plan) &&
        plan.groups.some((group) => isTouchedBy(group) && group.reservations.some((one) => wanted.has(one))),
    );
  }

  /** Brings the units up to date, and gives the hazards of the automata that have just been built. */
  private assemble(fresh: readonly AutomatonPlan[], reporter: Reporter): Hazards {
    const { pipeline, plans } = this;
    const results = plans.map((plan) => this.built.get(plan) ?? standIn(plan));
    const automata = checkAutomata(pipeline, plans, results, reporter);
    this.unitTables = new UnitTables(buildUnitTable(pipeline, automata));
    const onlyIfFresh = (automaton: FinishedAutomaton): FinishedAutomaton =>
      fresh.includes(automaton.plan) ? automaton : { ...standIn(automaton.plan), plan: automaton.plan };
    return new Hazards(pipelineData(pipeline, automata.map(onlyIfFresh)));
  }
}
