// Random pipelines of one automaton whose units lie in clusters. Most reservations choose in each cluster by itself, so
// that they can be factored; the others just miss that, by the order of their alternatives or by lacking one.
import type { Dice } from './dice';
import type { Expression, Pipeline } from './random-pipeline';
import { times } from './times';

const CLUSTERS = [
  ['a', 'b'],
  ['c', 'd'],
  ['e', 'f'],
];
const SET_KINDS = ['exclusion', 'presence', 'final_presence', 'absence', 'final_absence'] as const;

/** For each cycle, its units. */
type Table = string[][];

const joined = (kind: ',' | '|' | '+', operands: Expression[]): Expression =>
  operands.length > 1 ? { kind, operands } : (operands[0] ?? { kind: 'nothing' });

const expressionOf = (table: Table): Expression =>
  joined(
    ',',
    table.map((units) =>
      joined(
        '+',
        units.map((name) => ({ kind: 'unit', name })),
      ),
    ),
  );

function randomChoice(dice: Dice, cluster: string[]): Table[] {
  const [start, length] = [dice.below(2), 1 + dice.below(2)];
  const holding = (unit: string, from: number): Table =>
    [0, 1, 2, 3].map((cycle) => (cycle >= from && cycle < from + length ? [unit] : []));
  const [first, second] = dice.oneIn(2) ? cluster : cluster.toReversed();
  return dice.pick([
    [holding('', 4)],
    [holding(first, start)],
    [holding(first, start)],
    [holding(first, start), holding(second, start)],
    [holding(first, start), holding(second, dice.below(2))],
    [holding(first, 0), holding(first, 1)],
    [holding(first, start), holding('', 4)],
  ]);
}

function randomExpression(dice: Dice): Expression {
  const clusters = dice.oneIn(2) ? CLUSTERS : CLUSTERS.toReversed();
  const tables = clusters
    .map((cluster) => randomChoice(dice, cluster))
    .reduce((lefts, rights) =>
      lefts.flatMap((left) => rights.map((right) => left.map((units, cycle) => [...units, ...right[cycle]]))),
    );
  if (tables.length > 2 && dice.oneIn(4)) {
    const [moved] = tables.splice(dice.below(tables.length), 1);
    if (!dice.oneIn(3)) tables.splice(dice.below(tables.length + 1), 0, moved);
  }
  return joined('|', tables.map(expressionOf));
}

export function factorablePipeline(dice: Dice): Pipeline {
  const mode = dice.pick([[], [], [], ['ndfa'], ['ndfa'], ['collapse-ndfa'], ['no-minimization']] as const);
  return {
    options: ['w', ...mode],
    automata: [],
    units: CLUSTERS.flat().map((name) => ({ name, automaton: '', query: dice.oneIn(4) })),
    sets: times(dice.pick([0, 0, 1, 2]), () => {
      const [unit, other] = dice.oneIn(6) ? ['a', 'f'] : dice.pick(CLUSTERS);
      return { kind: dice.pick(SET_KINDS), units: [unit], patterns: [[other]] };
    }),
    named: [],
    reservations: times(2 + dice.below(3), (index) => ({
      name: `r${index}`,
      latency: 1,
      expression: randomExpression(dice),
    })),
    bypasses: [],
  };
}
