// Scalar expansion: a private scalar becomes a small array, with an element for each iteration of a strip.
import { local } from '../../c/meaning/nodes';
import { unqualified } from '../../c/meaning/type-rules';
import type { Expression, Statement, Variable } from '../../c/tree';
import { sizeOf } from '../../c/types';
import { replace } from '../../c/walk';
import type { Builder } from '../code/builder';
import { registerOf } from '../flow/variables';
import { Affine } from '../integer/affine';
import type { NestLoop } from '../model/nest';
import { depthOf, withStrips, type Band } from './band';

export interface Expansion {
  readonly array: Variable;
  /** Over the iterators of the scalar's loops and the band's tiles. */
  readonly index: Affine;
}

export type Expansions = ReadonlyMap<Variable, Expansion>;

/** The array is on the stack. */
const MAX_COPIES = 1024n;
const [LONE_STRIP, SHARED_STRIP] = [256n, 32n];

/** Strip-mines those of the loops around the scalar that the band moves into a loop within `owner`. */
export function expanded(
  given: Band,
  variable: Variable,
  owner: NestLoop,
): { band: Band; expansion: Expansion } | undefined {
  if (!given.loops.includes(owner)) return undefined;
  const isOwn = (value: Affine): boolean => depthOf(given, value) <= owner.loops.length + 1;
  const isTile = (value: Affine): boolean => given.tiles.some(({ unknown }) => value.equals(Affine.of(unknown)));
  let place = given.rows.findIndex(({ value }) => !isOwn(value));
  const moved = given.rows.slice(place).filter(({ value }) => isOwn(value) && !isTile(value));
  if (place < 0 || moved.length === 0) return undefined;

  let [band, index, length] = [given, Affine.ZERO, 1n];
  for (const row of moved) {
    const outer = band.rows.slice(0, place);
    let tile = band.tiles.findLast(
      ({ unknown, affine }) => affine.equals(row.value) && outer.some(({ value }) => value.equals(Affine.of(unknown))),
    );
    if (!tile) band = withStrips(band, row, moved.length > 1 ? SHARED_STRIP : LONE_STRIP, place++);
    tile ??= band.tiles.at(-1)!;
    index = index.minus(Affine.of(tile.unknown)).times(tile.divisor).plus(row.value);
    length *= tile.divisor;
  }
  if (length > MAX_COPIES) return undefined;
  const type = { kind: 'array', element: unqualified(variable.type), length: Number(length) } as const;
  const array = { ...local(variable.name && `${variable.name}_copies`, type, variable.span), isAddressTaken: true };
  return { band, expansion: { array, index } };
}

/** The code with an element in the place of each expanded scalar. */
export const withElements = (
  code: Statement,
  expansions: Expansions,
  builder: Builder,
  valueOf: (sum: Affine) => Expression,
): Statement =>
  replace(code, (node) => {
    const variable = registerOf(node);
    const expansion = variable && expansions.get(variable);
    if (!expansion) return undefined;
    const { array, index } = expansion;
    const [type, span] = [unqualified(variable.type), node.span];
    const start = builder.address({ kind: 'object', name: array.name, variable: array }, Affine.ZERO, type);
    const scale = builder.constant(sizeOf(type));
    const pointer: Expression = {
      kind: 'offset',
      pointer: start,
      index: valueOf(index),
      scale,
      type: start.type,
      span,
    };
    return { kind: 'dereference', pointer, type, span };
  });
