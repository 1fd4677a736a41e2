// Small parts of a factored automaton are joined, and an edit of one unit may join them otherwise. Taken apart again,
// only the piece that changed needs a search.
import type { PartData } from '../../runtime/automata-data';
import type { Choice } from '../../runtime/units';
import { finestParts } from '../../tables/automata/growth/parts';
import type { AutomatonPlan } from '../../tables/automata/plan';
import type { Side } from '../side';

interface Piece {
  readonly data: PartData;
  /** For each of the reservations asked about: its class, or a negative number if the piece has no say. */
  readonly classOf: readonly number[];
}

/** A larger piece is simulated, which costs nothing until the search meets its states. */
const MOST_STATES = 20_000;

export function piecesOf(side: Side, automaton: number, reservations: readonly number[]): Piece[] {
  const { pipeline, modules } = side;
  const { parts } = pipeline.automata[automaton];
  const isOneTable = parts.length === 1 && pipeline.parts[parts[0]].kind === 'table';
  // Other pieces might keep another member in a collapse.
  if (!isOneTable && !(pipeline.collapses && modules.units.isNondeterministic)) {
    return finestParts(planOf(side, automaton)).map((part) => ({
      data: part.kind === 'table' ? { kind: 'table', queryUnits: [], ...part.tables } : part.data,
      classOf: reservations.map((reservation) => part.classOf[reservation]),
    }));
  }
  return parts.map((part) => ({
    data: pipeline.parts[part],
    classOf: reservations.map((reservation) => {
      const steps = pipeline.reservations[reservation][3];
      const at = steps.findIndex((value, index) => index % 2 === 0 && value === part);
      return at < 0 ? -1 : steps[at + 1];
    }),
  }));
}

/** A simulated piece is paired off only with an equal one, so its bits must not lie in the order of declaration. */
function inOrderOfUses(units: readonly number[], alternatives: Choice['alternatives']): number[] {
  const usesOf = new Map(units.map((unit) => [unit, '']));
  alternatives.forEach((uses, alternative) => {
    for (const { unit, cycle } of uses) usesOf.set(unit, `${usesOf.get(unit)} ${alternative}:${cycle}`);
  });
  const isBefore = (one: number, other: number): number => Number(usesOf.get(one)! < usesOf.get(other)!);
  return units.toSorted((a, b) => isBefore(b, a) - isBefore(a, b));
}

/** From what a generated folder has too. Each reservation is a group. */
function planOf({ pipeline, modules: { units } }: Side, automaton: number): AutomatonPlan {
  const choices = pipeline.reservations.map(
    (_, reservation) => units.choicesOf(reservation).find((one) => one.automaton === automaton)?.alternatives ?? [[]],
  );
  const declared = units.units.flatMap((unit, index) => (unit.automaton === automaton ? index : []));
  const own = inOrderOfUses(declared, choices.flat());
  const localIndex = new Map(own.map((unit, index) => [unit, index]));
  const local = (unit: number): number => localIndex.get(unit)!;
  return {
    name: '',
    units: own.map(() => ({ name: '', isQuery: false, firstCycle: 0 })),
    groups: choices.map((alternatives, reservation) => ({
      reservations: [reservation],
      alternatives: alternatives.map((uses) =>
        uses.map(({ unit, cycle }) => cycle * own.length + local(unit)).sort((a, b) => a - b),
      ),
    })),
    rules: units.rules
      .filter(({ unit }) => localIndex.has(unit))
      .map((rule) => ({ ...rule, unit: local(rule.unit), patterns: rule.patterns.map((units) => units.map(local)) })),
    isNondeterministic: units.isNondeterministic,
    collapses: pipeline.collapses,
    minimizes: true,
    usesComb: false,
    wantsListing: false,
    stateBudget: MOST_STATES,
  };
}
