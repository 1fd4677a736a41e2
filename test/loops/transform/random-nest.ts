// Seeded nests and requests, as C and as data that a test can enumerate.
import type { Dice } from '../../support/dice';
import { times } from '../../support/times';

const COUNTERS = ['i', 'j', 'k'];

/** The coefficients of the counters in sight, then that of `n`, and a constant. */
interface Sum {
  factors: number[];
  ofN: number;
  constant: number;
}

const valueOf = ({ factors, ofN, constant }: Sum, point: number[], n: number) =>
  factors.reduce((sum, factor, at) => sum + factor * point[at], ofN * n + constant);

const textOf = ({ factors, ofN, constant }: Sum) =>
  [...factors, ofN]
    .flatMap((factor, at) => (factor ? [`${factor} * ${at < factors.length ? COUNTERS[at] : 'n'}`] : []))
    .concat(String(constant))
    .join(' + ');

interface Cell {
  array: string;
  subscripts: Sum[];
}

/** With `n` up to this, counters stay within -8 and 11, and subscripts within their arrays. */
export const MOST_N = 5;
export const DECLARATIONS = 'unsigned a[48][48], b[48][48]; unsigned char seen[6][20][20][20];';

function boundsOf(dice: Dice, depth: number): [Sum, Sum] {
  const outer = (factor: number) => {
    const chosen = depth > 0 && dice.oneIn(3) ? dice.below(depth) : -1;
    return times(depth, (at) => (at === chosen ? factor : 0));
  };
  const low = { factors: outer(dice.pick([1, 1, -1])), ofN: 0, constant: dice.below(2) - dice.below(2) };
  const factors = outer(1);
  if (factors.includes(1)) return [low, { factors, ofN: 0, constant: dice.below(2) }];
  return [low, dice.oneIn(2) ? { factors, ofN: 1, constant: 0 } : { factors, ofN: 0, constant: 2 + dice.below(3) }];
}

function cellOf(dice: Dice, depth: number, array: string): Cell {
  const subscript = (at: number): Sum => ({
    factors: times(depth, (counter) =>
      counter === at ? dice.pick([1, 1, 1, 1, 1, 0, -1]) : counter === (at + 1) % 3 && dice.oneIn(5) ? 1 : 0,
    ),
    ofN: 0,
    constant: 22 + dice.pick([0, 0, 0, 1, -1, 2]),
  });
  return { array, subscripts: times(2, subscript) };
}

const cellText = ({ array, subscripts }: Cell) => array + subscripts.map((one) => `[${textOf(one)}]`).join('');

const visitText = (statement: number, depth: number) =>
  `seen[${statement}]${times(3, (at) => `[${at < depth ? COUNTERS[at] : 0} + 8]`).join('')}++;`;

function assignmentOf(dice: Dice, depth: number) {
  const [written, read] = times(2, () => cellOf(dice, depth, dice.pick(['a', 'a', 'b'])));
  const mixed = COUNTERS.slice(0, depth).map((counter, at) => ` + ${7 ** at} * ${counter}`);
  return { written, read, text: `${cellText(written)} = 3 * ${cellText(read)}${mixed.join('')};` };
}

export interface Request {
  text: string;
  timeOf(point: number[]): number[];
}

function determinant(rows: number[][]): number {
  if (rows.length === 0) return 1;
  const minor = (column: number) => rows.slice(1).map((row) => row.toSpliced(column, 1));
  return rows[0].reduce((sum, number, column) => sum + (column % 2 ? -1 : 1) * number * determinant(minor(column)), 0);
}

function stepOf(dice: Dice, depth: number): Request {
  const one = dice.below(depth);
  const other = (one + 1 + dice.below(depth - 1)) % depth;
  const factor = dice.pick([2, 3, -1, -2]);
  const sizes = times(1 + dice.below(2), () => 2 + dice.below(2));
  const tilesOf = (point: number[], from: number) =>
    point.toSpliced(from, 0, ...sizes.map((size, at) => Math.floor(point[from + at] / size)));
  let rows: number[][];
  do rows = times(depth, () => times(depth, () => dice.pick([0, 0, 1, 1, 2, -1, 3])));
  while (determinant(rows) === 0);
  const matrix = {
    text: `matrix(${rows.map((row) => row.join(', ')).join('; ')})`,
    timeOf: (point: number[]) => [
      ...rows.map((factors) => valueOf({ factors, ofN: 0, constant: 0 }, point, 0)),
      ...point.slice(depth),
    ],
  };
  return dice.pick<Request>([
    matrix,
    matrix,
    { text: `interchange(${one + 1}, ${other + 1})`, timeOf: (p) => p.with(one, p[other]).with(other, p[one]) },
    { text: `reverse(${one + 1})`, timeOf: (p) => p.with(one, -p[one]) },
    { text: `scale(${one + 1}, ${factor})`, timeOf: (p) => p.with(one, factor * p[one]) },
    { text: `skew(${one + 1}, ${other + 1}, ${factor})`, timeOf: (p) => p.with(one, p[one] + factor * p[other]) },
    sizes.length > 1
      ? { text: `tile(${sizes.join(', ')})`, timeOf: (p) => tilesOf(p, 0) }
      : { text: `stripmine(${one + 1}, ${sizes[0]})`, timeOf: (p) => tilesOf(p, one) },
  ]);
}

export function requestOf(dice: Dice, depth: number): Request {
  const steps = times(dice.pick([1, 1, 2]), () => stepOf(dice, depth));
  return {
    text: steps.map(({ text }) => text).join(' '),
    timeOf: (point) => steps.reduce((time, step) => step.timeOf(time), point),
  };
}

/** One assignment in loops that count up by 1. */
export function perfectNest(dice: Dice) {
  const depth = dice.pick([2, 2, 3]);
  const bounds = times(depth, (at) => boundsOf(dice, at));
  const { written, read, text } = assignmentOf(dice, depth);
  const heads = bounds
    .map(([low, high], at) => `for (int @ = ${textOf(low)}; @ <= ${textOf(high)}; @++)`.replaceAll('@', COUNTERS[at]))
    .join(' ');
  const pointsOf = (n: number) =>
    bounds.reduce<number[][]>(
      (points, [low, high]) =>
        points.flatMap((point) => {
          const first = valueOf(low, point, n);
          return times(Math.max(0, valueOf(high, point, n) - first + 1), (at) => [...point, first + at]);
        }),
      [[]],
    );
  const cellsAt = (point: number[]) =>
    [written, read].map(({ array, subscripts }) => array + subscripts.map((one) => valueOf(one, point, 0)).join());
  return { depth, heads, text: `${heads} { ${text} ${visitText(0, depth)} }`, pointsOf, cellsAt };
}

/** With statements and loops beside the inner loops, conditions, other steps and counters, and a private scalar. */
export function imperfectNest(dice: Dice) {
  const depth = dice.pick([2, 2, 3]);
  let statements = 0;
  function statement(level: number) {
    const condition = `${COUNTERS[dice.below(level)]} ${dice.pick(['<', '>=', '=='])} ${dice.pick(['n - 2', '1', 'i'])}`;
    const code = `{ ${assignmentOf(dice, level).text} ${visitText(statements++ % 6, level)} }`;
    return dice.oneIn(5) ? `if (${condition}) ${code}` : code;
  }
  function loop(level: number, deepest: number): string {
    const [low, high] = boundsOf(dice, level).map(textOf);
    const head = dice.pick([
      ...times(4, () => `int @ = ${low}; @ <= ${high}; @++`),
      `long @ = ${high}; @ >= ${low}; @--`,
      `signed char @ = ${low}; @ <= ${high}; @ += 2`,
    ]);
    return `for (${head.replaceAll('@', COUNTERS[level])}) { ${body(level + 1, deepest)} }`;
  }
  function body(level: number, deepest: number): string {
    if (level === deepest) return statement(level);
    const beside = () => (!dice.oneIn(3) ? '' : dice.oneIn(4) ? loop(level, level + 1) : statement(level));
    if (level < deepest - 1 || !dice.oneIn(4)) return `${beside()} ${loop(level, deepest)} ${beside()}`;
    const [low, high] = boundsOf(dice, level).map(textOf);
    const inner = `for (int @ = ${low}; @ <= ${high}; @++)`.replaceAll('@', COUNTERS[level]);
    const [read, written] = [cellOf(dice, deepest, 'a'), cellOf(dice, level, 'b')].map(cellText);
    return `unsigned t = i; ${inner} t = 3 * t + ${read}; ${written} = t;`;
  }
  return { depth, text: loop(0, depth) };
}
