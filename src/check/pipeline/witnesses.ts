// Looks for sequences of insns on which the tables differ from another reading of the pipeline, and lays the blame.
import type { Description } from '../../description/description';
import type { Reservation } from '../../description/pipeline/model';
import { BitLayout, fits } from '../../hazards/bit-vectors';
import type { PipelineModel } from '../../hazards/model';
import { compareMachines, type Budget, type Comparison } from '../../hazards/search';
import { formatSequence, NEXT_CYCLE, type Step } from '../../hazards/sequence';
import { simulate, type Machine } from '../../hazards/simulate';
import { note, type Note } from '../../source/reporter';
import { familiesOf, listNames, onCores, type CoreFamily } from './cores';
import { readingsOf, type Readings } from './models';

interface Question {
  /** The automata in which the two readings may treat a reservation differently. */
  automataAtStake(reservation: number): readonly number[];
  /** What the reservations do with the fault, and without it. */
  faulty(reservations: readonly number[]): PipelineModel;
  sound(reservations: readonly number[]): PipelineModel;
}

interface Witness {
  readonly culprit: number;
  /** Later reservations of the core with the very same alternatives. */
  readonly twins: readonly number[];
  /** Whether the tables take the last insn, which should stall; else they stall it though it should issue. */
  readonly isAccepted: boolean;
  /** Such as `on core 'x', a shortest sequence is cycle 0: a, b`. */
  readonly text: string;
}

/** Steps of search: among all insns of a core, among one or two of them, and for a whole description. */
const WIDE_STEPS = 30_000;
const NARROW_STEPS = 600;
const ALL_STEPS = 600_000;

/** At most one for each reservation. */
export function findWitnesses(description: Description, question: Question): Witness[] {
  const readings = readingsOf(description.pipeline);
  const blamed = new Set<number>();
  const isOpen = (reservation: number): boolean =>
    !blamed.has(reservation) && question.automataAtStake(reservation).length > 0;
  const families = familiesOf(description).filter(({ reservations }) => reservations.some(isOpen));
  return families.flatMap((family) => {
    if (!family.reservations.some(isOpen)) return [];
    const found = new CoreSearch(readings, question, family, ALL_STEPS / families.length).run(blamed);
    for (const { culprit, twins } of found) for (const reservation of [culprit, ...twins]) blamed.add(reservation);
    return found;
  });
}

class CoreSearch {
  /** The reservations that can bear on the question, each with its twins. */
  private readonly kinds = new Map<number, number[]>();
  private readonly models: readonly PipelineModel[];
  private readonly machines: readonly Machine[];
  private readonly tables: Machine;
  private readonly layout: BitLayout;

  constructor(
    private readonly readings: Readings,
    private readonly question: Question,
    private readonly family: CoreFamily,
    private steps: number,
  ) {
    const { reservations, rules } = readings.pipeline;
    const atStake = new Set(family.reservations.flatMap((reservation) => question.automataAtStake(reservation)));
    // Any other insn only stands in the way, unless a presence set waits for it.
    const hasPresence = rules.some(({ kind }) => kind === 'presence');
    const firsts = new Map<string, number>();
    for (const reservation of family.reservations) {
      if (!hasPresence && ![...readings.projectionsOf(reservation).keys()].some((one) => atStake.has(one))) continue;
      const key = reservations[reservation].alternatives.join(';');
      if (firsts.has(key)) this.kinds.get(firsts.get(key)!)!.push(reservation);
      else {
        firsts.set(key, reservation);
        this.kinds.set(reservation, []);
      }
    }
    const all = [...this.kinds.keys()];
    this.models = [question.faulty(all), question.sound(all)];
    this.machines = this.models.map(simulate);
    this.tables = simulate(readings.asBuilt(all));
    this.layout = new BitLayout(readings.asWritten(all).automata[0]);
  }

  /** Each culprit is left out of later searches, so that the next sequence shows another. */
  run(blamed: ReadonlySet<number>): Witness[] {
    const witnesses: Witness[] = [];
    const left = new Set([...this.kinds.keys()].filter((reservation) => !blamed.has(reservation)));
    const suspects = (): number[] => [...left].filter((one) => this.question.automataAtStake(one).length > 0);
    const record = ({ steps, acceptedBy }: Comparison & { kind: 'different' }, isShortest: boolean): void => {
      const culprit = this.blame(steps);
      left.delete(culprit);
      const isAccepted = acceptedBy === 'first';
      if (!this.tablesAgree(steps, isAccepted)) return;
      const sequence = formatSequence(steps, (one) => this.readings.pipeline.reservations[one].name);
      const text = `a ${isShortest ? 'shortest ' : ''}sequence that shows it${onCores(this.family.names.slice(0, 1))} is ${sequence}`;
      witnesses.push({ culprit, twins: this.kinds.get(culprit)!, isAccepted, text });
    };

    let agreedSteps = 0;
    for (const wide = { steps: Math.min(WIDE_STEPS, this.steps / 2) }; suspects().length > 0;) {
      const comparison = this.compare([...left], wide);
      if (comparison.kind === 'same') return witnesses;
      if (comparison.kind === 'undecided') {
        agreedSteps = Math.max(agreedSteps, comparison.agreedSteps);
        break;
      }
      agreedSteps = comparison.steps.length - 1;
      record(comparison, true);
    }
    // Few insns allow a deep search: each suspect alone, and then with one other.
    for (const partners of [[], ...Array.from(left, (partner) => [partner])]) {
      const open = suspects();
      if (open.length === 0) break;
      for (const suspect of open) {
        if (this.steps <= 0) return witnesses;
        if (partners[0] === suspect || ![suspect, ...partners].every((one) => left.has(one))) continue;
        const comparison = this.compare([suspect, ...partners], { steps: NARROW_STEPS });
        if (comparison.kind === 'different') record(comparison, comparison.steps.length <= agreedSteps + 1);
      }
    }
    return witnesses;
  }

  private compare(reservations: readonly number[], budget: Budget): Comparison {
    const before = budget.steps;
    const comparison = compareMachines(this.machines[0], this.machines[1], reservations, budget);
    this.steps -= before - budget.steps;
    return comparison;
  }

  /** The first insn that reserves other units in one reading than in the other. Under `ndfa`, the first suspect. */
  private blame(steps: readonly Step[]): number {
    let reserved = 0n;
    for (const step of steps) {
      if (step === NEXT_CYCLE) reserved = this.layout.advance(reserved);
      else if (this.models[0].choice === 'ndfa') {
        if (this.question.automataAtStake(step).length > 0) return step;
      } else {
        const [first, second] = this.models.map((model) => this.firstFit(model, reserved, step));
        if (first !== second || first === undefined) return step;
        reserved = first;
      }
    }
    return steps.at(-1) as number;
  }

  private firstFit({ automata }: PipelineModel, reserved: bigint, reservation: number): bigint | undefined {
    let after = reserved;
    for (const { groups } of automata) {
      const alternatives = groups.find(({ reservations }) => reservations.includes(reservation))?.alternatives ?? [[]];
      const taken = alternatives.find((uses) => fits(reserved, this.layout.pack(uses)));
      if (!taken) return undefined;
      after |= this.layout.pack(taken).reserves;
    }
    return after;
  }

  /** Two faults may cancel, and then the sequence shows nothing of the real tables. */
  private tablesAgree(steps: readonly Step[], isAccepted: boolean): boolean {
    const state = this.tables.createState();
    return steps.every((step, at) => {
      if (step !== NEXT_CYCLE) return this.tables.tryIssue(state, step) === (at < steps.length - 1 || isAccepted);
      this.tables.advanceCycle(state);
      return true;
    });
  }
}

/** The end of a message. */
export const describeWitness = ({ isAccepted, text }: Witness): string =>
  `${text}, where the last insn ${isAccepted ? 'issues but should stall' : 'stalls but should issue'}`;

export function twinsNote({ twins }: Pick<Witness, 'twins'>, reservations: readonly Reservation[]): Note[] {
  if (twins.length === 0) return [];
  const names = twins.map((twin) => reservations[twin].name);
  return [note(reservations[twins[0]].span, `the same goes for ${listNames(names, 3)}`)];
}
