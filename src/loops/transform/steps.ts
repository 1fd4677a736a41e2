// What the steps of a request do to the rows of a band.
import type { LoopStep } from '../../c/tree';
import type { Located } from '../../source/file';
import { Fault } from '../../source/reporter';
import { count, quote } from '../../source/wording';
import { Affine } from '../integer/affine';
import { withStrips, type Band, type Row } from './band';

/** The nest lacks a loop that the request names or needs. */
export class Misfit extends Fault {}

/** Each strip-mining adds a loop, and the cost of finding bounds grows steeply with their number. */
const MAX_ROWS = 12;

export const listRows = (rows: readonly Row[]): string => rows.map(({ name }) => quote(name)).join(', ');

/** By fraction-free elimination. */
function isSingular(matrix: readonly (readonly bigint[])[]): boolean {
  let [rows, previous] = [matrix, 1n];
  while (rows.length > 0) {
    const at = rows.findIndex(([first]) => first !== 0n);
    if (at < 0) return true;
    const [pivot, divisor] = [rows[at], previous];
    const reduced = (row: readonly bigint[]): bigint[] =>
      row.map((number, column) => (number * pivot[0] - row[0] * pivot[column]) / divisor).slice(1);
    [rows, previous] = [rows.toSpliced(at, 1).map(reduced), pivot[0]];
  }
  return false;
}

/** The step sees the rows from `first` on. Also gives what it did, as a clause. */
export function withStep(band: Band, step: LoopStep, first: number): { band: Band; deed: string } {
  const { rows } = band;
  const seen = rows.slice(first);
  const available = `${count(seen.length, 'affine loop')} here: ${listRows(seen)}`;
  const has = `there ${seen.length === 1 ? 'is' : 'are'} ${available}`;
  function placeOf({ text, span }: Located): number {
    const isDepth = /^[-+]?\d+$/.test(text);
    const at = isDepth ? Number(text) - 1 : seen.findIndex(({ name }) => name === text);
    if (!seen[at]) throw new Misfit(span, `there is no loop ${isDepth ? `at depth ${text}` : quote(text)}; ${has}`);
    if (!isDepth && seen.findLastIndex(({ name }) => name === text) !== at)
      throw new Fault(span, `more than one loop is called ${quote(text)}; give its depth`);
    return first + at;
  }
  function rowsFrom(place: number, length: number): Row[] {
    if (place + length > rows.length)
      throw new Misfit(step.span, `this needs ${count(place - first + length, 'loop')}, but ${has}`);
    return rows.slice(place, place + length);
  }
  const result = (changed: readonly Row[], deed: string): { band: Band; deed: string } => ({
    band: { ...band, rows: changed },
    deed,
  });

  if (step.kind === 'matrix') {
    const old = rowsFrom(first, step.rows.length);
    if (isSingular(step.rows))
      throw new Fault(step.span, 'this matrix is singular: it would give several iterations one time');
    const made = step.rows.map((factors, at) => ({
      name: old[factors.filter(Boolean).length === 1 ? factors.findIndex(Boolean) : at].name,
      value: factors.reduce((sum, factor, column) => sum.plus(old[column].value.times(factor)), Affine.ZERO),
    }));
    const text = step.rows.map((factors) => factors.join(', ')).join('; ');
    return result(rows.toSpliced(first, made.length, ...made), `applied the matrix (${text}) to ${listRows(old)}`);
  }

  const place = placeOf(step.loop);
  const row = rows[place];
  const name = quote(row.name);
  if (step.kind === 'scale') {
    const deed = step.factor === -1n ? `reversed ${name}` : `scaled ${name} by ${step.factor}`;
    return result(rows.with(place, { ...row, value: row.value.times(step.factor) }), deed);
  }
  if (step.kind === 'tile') {
    const { sizes } = step;
    const old = rowsFrom(place, sizes.length);
    if (rows.length + sizes.length > MAX_ROWS)
      throw new Fault(step.span, `this would make a nest of more than ${MAX_ROWS} loops`);
    return {
      band: old.reduce((tiled, one, at) => withStrips(tiled, one, sizes[at], place + at), band),
      deed: `${sizes.length > 1 ? 'tiled' : 'strip-mined'} ${listRows(old)} by ${sizes.join(' x ')}`,
    };
  }

  const otherPlace = placeOf(step.other);
  const other = rows[otherPlace];
  if (otherPlace === place) throw new Fault(step.other.span, `this needs two loops, but names ${name} twice`);
  if (step.kind === 'interchange')
    return result(rows.with(place, other).with(otherPlace, row), `interchanged ${name} and ${quote(other.name)}`);
  const skewed = { ...row, value: row.value.plus(other.value.times(step.factor)) };
  return result(rows.with(place, skewed), `skewed ${name} by ${step.factor} times ${quote(other.name)}`);
}
