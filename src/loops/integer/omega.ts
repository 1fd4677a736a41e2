// Whether a polyhedron holds an integer point: Pugh's Omega test, on dense rows.
import { abs, floorDivide, gcd, greatest } from '../../common/integers';
import { negationsOf, unknownsOf, type Constraint, type Polyhedron } from './polyhedron';

/** Rows that one question may make. */
const DEFAULT_BUDGET = 20_000;

/** The constant, then a coefficient for each unknown. */
type Row = bigint[];

/** Each optimizer asks what the one before it did, and loops that look alike ask the same under other names. */
const answers = new Map<string, boolean | undefined>();
const MAX_ANSWERS = 10_000;

/** Absent if the budget runs out. */
export function isEmpty(polyhedron: Polyhedron, budget = DEFAULT_BUDGET): boolean | undefined {
  const unknowns = unknownsOf(polyhedron);
  const words: (string | number | bigint)[] = [budget];
  for (const { affine, isEquality } of polyhedron) {
    words.push(isEquality ? '=' : '>', affine.constant);
    for (const [unknown, coefficient] of affine.terms) words.push(unknowns.indexOf(unknown), coefficient);
  }
  const question = words.join();
  if (answers.has(question)) return answers.get(question);

  const rows = (areEqualities: boolean): Row[] =>
    polyhedron
      .filter(({ isEquality }) => isEquality === areEqualities)
      .map(({ affine }) => [affine.constant, ...unknowns.map((unknown) => affine.coefficientOf(unknown))]);
  const solver = new Solver(budget);
  const isSolvable = solver.hasPoint(rows(true), rows(false));
  const answer = solver.isExhausted ? undefined : !isSolvable;
  if (answers.size === MAX_ANSWERS) answers.clear();
  answers.set(question, answer);
  return answer;
}

/** True only if it is proved that every integer point meets the constraint. */
export const implies = (polyhedron: Polyhedron, constraint: Constraint): boolean =>
  negationsOf(constraint).every((negation) => isEmpty([...polyhedron, negation]) === true);

function contentOf(row: Row): bigint {
  let content = 0n;
  for (let column = 1; column < row.length && content !== 1n; column++) content = gcd(row[column], content);
  return content;
}

/** Changes the rows in place until none of the equalities is left. False if one has no integer solution. */
function solveEqualities(equalities: Row[], inequalities: Row[]): boolean {
  for (let row; (row = equalities.pop());) {
    const content = contentOf(row);
    if (content === 0n ? row[0] !== 0n : row[0] % content !== 0n) return false;
    if (content === 0n) continue;
    const equality = row.map((number) => number / content);
    const others = [...equalities, ...inequalities];
    const pivot = makeUnitColumn(equality, others);
    for (const other of others) {
      const factor = other[pivot] * equality[pivot];
      if (factor !== 0n) equality.forEach((number, column) => (other[column] -= factor * number));
    }
  }
  return true;
}

/** Euclid's algorithm on the columns, which maps the integer points one to one. */
function makeUnitColumn(equality: Row, others: readonly Row[]): number {
  for (;;) {
    let pivot = 0;
    for (let column = 1; column < equality.length; column++)
      if (equality[column] !== 0n && (pivot === 0 || abs(equality[column]) < abs(equality[pivot]))) pivot = column;
    if (abs(equality[pivot]) === 1n) return pivot;
    for (let column = 1; column < equality.length; column++) {
      const factor = column === pivot ? 0n : equality[column] / equality[pivot];
      if (factor !== 0n) for (const row of [equality, ...others]) row[column] -= factor * row[pivot];
    }
  }
}

/** The space between two opposite rows: the row has a value from 0 to `width`. */
interface Strip {
  readonly row: Row;
  readonly width: bigint;
}

/** A strip up to this wide is tried plane by plane, rather than risk an elimination that is not exact. */
const NARROW_STRIP = 8n;

/** Keeps the tightest of parallel rows, and finds the narrowest strip. Absent on a contradiction. */
function normalize(inequalities: readonly Row[]): { rows: Row[]; strip?: Strip } | undefined {
  const tightest = new Map<string, Row>();
  for (const given of inequalities) {
    const content = contentOf(given);
    if (content === 0n && given[0] < 0n) return undefined;
    if (content === 0n) continue;
    const row = content === 1n ? given : given.map((number) => floorDivide(number, content));
    const direction = row.slice(1).join();
    if (row[0] < (tightest.get(direction)?.[0] ?? row[0] + 1n)) tightest.set(direction, row);
  }
  let strip: Strip | undefined;
  for (const row of tightest.values()) {
    const opposite = tightest.get(row.slice(1).map(negate).join());
    if (opposite && (!strip || row[0] + opposite[0] < strip.width)) strip = { row, width: row[0] + opposite[0] };
  }
  return strip && strip.width < 0n ? undefined : { rows: [...tightest.values()], strip };
}

const negate = (number: bigint): bigint => -number;

interface Elimination {
  readonly column: number;
  readonly lowers: readonly Row[];
  readonly uppers: readonly Row[];
  /** Every integer point of the shadow is that of an integer point. */
  readonly isExact: boolean;
}

function cheapestElimination(rows: readonly Row[]): Elimination {
  const candidates: Elimination[] = [];
  for (let column = 1; column < rows[0].length; column++) {
    const [lowers, uppers] = [rows.filter((row) => row[column] > 0n), rows.filter((row) => row[column] < 0n)];
    const isExact = [lowers, uppers].some((side) => side.every((row) => abs(row[column]) === 1n));
    if (lowers.length + uppers.length > 0) candidates.push({ column, lowers, uppers, isExact });
  }
  const cost = ({ column, lowers, uppers, isExact }: Elimination): number =>
    lowers.length * uppers.length +
    (isExact ? 0 : 1000 * lowers.reduce((splinters, row) => splinters + Number(row[column]), 0));
  return candidates.reduce((best, other) => (cost(other) < cost(best) ? other : best));
}

/**
 * Subtracts columns from each other while that makes them shorter, which maps the integer points one to one. Solving
 * for the subscript of a wide array leaves large coefficients, and each would mean as many planes to try.
 */
function shortenColumns(rows: readonly Row[]): boolean {
  const dot = (a: number, b: number): bigint => rows.reduce((sum, row) => sum + row[a] * row[b], 0n);
  let changes = 0;
  for (let before = -1; before < changes;) {
    before = changes;
    for (let by = 1; by < rows[0].length; by++) {
      const square = dot(by, by);
      for (let column = 1; column < rows[0].length && square > 0n; column++) {
        const twice = column === by ? 0n : 2n * dot(column, by);
        if (abs(twice) <= square) continue;
        const factor = floorDivide(twice + square, 2n * square);
        for (const row of rows) row[column] -= factor * row[by];
        changes++;
      }
    }
  }
  return changes > 0;
}

class Solver {
  constructor(private budget: number) {}

  get isExhausted(): boolean {
    return this.budget < 0;
  }

  /** Takes the rows over. Means nothing once the solver is exhausted. */
  hasPoint(equalities: Row[], inequalities: Row[]): boolean {
    this.budget -= inequalities.length + 1;
    if (this.isExhausted) return true;
    const normal = solveEqualities(equalities, inequalities) && normalize(inequalities);
    if (!normal) return false;
    const { rows, strip } = normal;
    if (strip?.width === 0n) return this.hasPointIn(strip, rows);
    if (rows.length === 0) return true;
    const elimination = cheapestElimination(rows);
    if (!elimination.isExact && strip && strip.width <= NARROW_STRIP) return this.hasPointIn(strip, rows);
    if (!elimination.isExact && shortenColumns(rows)) return this.hasPoint([], rows);
    if (elimination.lowers.length * elimination.uppers.length > this.budget) this.budget = -1;
    if (this.isExhausted) return true;
    if (!this.hasPoint([], shadowOf(rows, elimination, false))) return false;
    if (elimination.isExact || this.hasPoint([], shadowOf(rows, elimination, true))) return true;
    return this.hasPointNearBound(rows, elimination);
  }

  /** A point outside the dark shadow lies on one of a few planes just above a lower bound. */
  private hasPointNearBound(rows: readonly Row[], { column, lowers, uppers }: Elimination): boolean {
    const steepest = uppers.map((row) => -row[column]).reduce(greatest);
    const widthAbove = (row: Row): bigint => floorDivide(steepest * row[column] - steepest - row[column], steepest);
    return lowers.some((row) => this.hasPointIn({ row, width: widthAbove(row) }, rows));
  }

  private hasPointIn({ row, width }: Strip, rows: readonly Row[]): boolean {
    for (let gap = 0n; gap <= width; gap++) {
      const copies = rows.map((other) => [...other]);
      if (this.hasPoint([row.with(0, row[0] - gap)], copies)) return true;
    }
    return false;
  }
}

/** The dark shadow holds only points above which there must be an integer one. */
function shadowOf(rows: readonly Row[], { column, lowers, uppers }: Elimination, isDark: boolean): Row[] {
  const shadow = rows.filter((row) => row[column] === 0n).map((row) => [...row]);
  for (const lower of lowers) {
    for (const upper of uppers) {
      const [a, b] = [lower[column], -upper[column]];
      const row = lower.map((number, index) => b * number + a * upper[index]);
      if (isDark) row[0] -= (a - 1n) * (b - 1n);
      shadow.push(row);
    }
  }
  return shadow;
}
