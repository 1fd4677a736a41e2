// The pipeline before it became automata.

export interface UnitRule {
  readonly kind: 'presence' | 'absence';
  /** Whether the reservation being added counts too. */
  readonly isFinal: boolean;
  readonly unit: number;
  readonly patterns: readonly (readonly number[])[];
}

/** The ways in which one automaton can take a reservation, in the order they are tried. */
export interface Choice {
  readonly automaton: number;
  readonly alternatives: readonly (readonly { readonly unit: number; readonly cycle: number }[])[];
}

export interface UnitData {
  readonly isNondeterministic: boolean;
  readonly units: readonly (readonly [name: string, automaton: number])[];
  readonly rules: readonly (readonly [
    kind: UnitRule['kind'],
    isFinal: boolean,
    unit: number,
    patterns: UnitRule['patterns'],
  ])[];
  /** By reservation. */
  readonly expressions: readonly string[];
  /** Reservations that an automaton treats alike. A use is `cycle * count + unit`, over that automaton's own units. */
  readonly groups: readonly (readonly [
    automaton: number,
    reservations: readonly number[],
    alternatives: readonly (readonly number[])[],
  ])[];
}

export class UnitTables {
  readonly units: readonly { readonly name: string; readonly automaton: number }[];
  readonly rules: readonly UnitRule[];
  readonly isNondeterministic: boolean;
  private readonly choices = new Map<number, readonly Choice[]>();

  constructor(private readonly data: UnitData) {
    this.units = data.units.map(([name, automaton]) => ({ name, automaton }));
    this.rules = data.rules.map(([kind, isFinal, unit, patterns]) => ({ kind, isFinal, unit, patterns }));
    this.isNondeterministic = data.isNondeterministic;
  }

  expressionOf(reservation: number): string {
    const expression = this.data.expressions[reservation];
    if (expression !== undefined) return expression;
    throw new RangeError('there is no reservation ' + String(reservation));
  }

  choicesOf(reservation: number): readonly Choice[] {
    let choices = this.choices.get(reservation);
    if (!choices) {
      this.expressionOf(reservation);
      const groups = this.data.groups.filter(([, reservations]) => reservations.includes(reservation));
      this.choices.set(reservation, (choices = groups.map((group) => this.unpack(group))));
    }
    return choices;
  }

  private unpack([automaton, , alternatives]: UnitData['groups'][number]): Choice {
    const own = this.units.flatMap((unit, index) => (unit.automaton === automaton ? [index] : []));
    return {
      automaton,
      alternatives: alternatives.map((uses) =>
        uses.map((use) => ({ unit: own[use % own.length]!, cycle: Math.floor(use / own.length) })),
      ),
    };
  }
}
