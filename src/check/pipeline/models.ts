// Three readings of a pipeline, to hold against each other. In all, units keep their numbers.
import { distinct } from '../../description/pipeline/alternatives';
import type { Alternative, Pipeline } from '../../description/pipeline/model';
import type { AutomatonModel, PipelineModel } from '../../hazards/model';
import { isTouchedBy, planAutomata } from '../../tables/automata/plan';

/** A reservation's alternatives as one automaton sees them. */
interface Projection {
  readonly alternatives: readonly Alternative[];
  /** Equal for equal alternatives in equal order. */
  readonly key: string;
}

/** By automaton, for those that the reservation uses. */
type Projections = ReadonlyMap<number, Projection>;

const known = new WeakMap<Pipeline, Readings>();

export function readingsOf(pipeline: Pipeline): Readings {
  if (!known.has(pipeline)) known.set(pipeline, new Readings(pipeline));
  return known.get(pipeline)!;
}

const projection = (alternatives: readonly Alternative[]): Projection => ({
  alternatives,
  key: alternatives.join(';'),
});

export class Readings {
  private readonly projected = new Map<readonly Alternative[], Projections>();
  /** By automaton and reservation: the first reservation with the same set of alternatives, whose order all get. */
  private readonly leaders: readonly ReadonlyMap<number, number>[];

  constructor(readonly pipeline: Pipeline) {
    this.leaders = planAutomata(pipeline).map(
      ({ groups }) =>
        new Map(
          groups.filter(isTouchedBy).flatMap(({ reservations }) => reservations.map((one) => [one, reservations[0]])),
        ),
    );
  }

  within(uses: Alternative, automaton: number): Alternative {
    const { units } = this.pipeline;
    return uses.filter((use) => units[use % units.length].automaton === automaton);
  }

  projectionsOf(reservation: number): Projections {
    const { units, reservations } = this.pipeline;
    const { alternatives } = reservations[reservation];
    if (!this.projected.has(alternatives)) {
      const automata = new Set<number>();
      for (const uses of alternatives) for (const use of uses) automata.add(units[use % units.length].automaton);
      const project = (automaton: number): Projection =>
        projection(
          distinct(
            alternatives.map((uses) => this.within(uses, automaton)),
            String,
          ),
        );
      this.projected.set(alternatives, new Map(Array.from(automata, (automaton) => [automaton, project(automaton)])));
    }
    return this.projected.get(alternatives)!;
  }

  leaderOf(reservation: number, automaton: number): number {
    return this.leaders[automaton].get(reservation)!;
  }

  /** What the tables do. */
  asBuilt(reservations: readonly number[]): PipelineModel {
    return this.split(reservations, (reservation, automaton) => this.leaderOf(reservation, automaton));
  }

  /** Split into automata, but each reservation keeps its own order. */
  inOwnOrder(reservations: readonly number[]): PipelineModel {
    return this.split(reservations, (reservation) => reservation);
  }

  /** In one automaton, each reservation in its own order. */
  asWritten(reservations: readonly number[]): PipelineModel {
    const whole = reservations.map((one) => [one, projection(this.pipeline.reservations[one].alternatives)] as const);
    return this.model([this.automaton(whole, () => true)]);
  }

  private split(
    reservations: readonly number[],
    orderFrom: (reservation: number, automaton: number) => number,
  ): PipelineModel {
    const members = new Map<number, [number, Projection][]>();
    for (const reservation of reservations) {
      for (const automaton of this.projectionsOf(reservation).keys()) {
        if (!members.has(automaton)) members.set(automaton, []);
        members
          .get(automaton)!
          .push([reservation, this.projectionsOf(orderFrom(reservation, automaton)).get(automaton)!]);
      }
    }
    const { units } = this.pipeline;
    return this.model(
      Array.from(members, ([automaton, own]) => this.automaton(own, (unit) => units[unit].automaton === automaton)),
    );
  }

  private automaton(
    members: readonly (readonly [number, Projection])[],
    owns: (unit: number) => boolean,
  ): AutomatonModel {
    const groups = new Map<string, { reservations: number[]; alternatives: readonly Alternative[] }>();
    for (const [reservation, { key, alternatives }] of members) {
      if (!groups.has(key)) groups.set(key, { reservations: [], alternatives });
      groups.get(key)!.reservations.push(reservation);
    }
    const { units, rules } = this.pipeline;
    return { units: units.length, groups: [...groups.values()], rules: rules.filter(({ unit }) => owns(unit)) };
  }

  private model(automata: AutomatonModel[]): PipelineModel {
    return { choice: this.pipeline.options.has('ndfa') ? 'ndfa' : 'first-fit', automata };
  }
}
