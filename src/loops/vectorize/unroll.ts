// Writes out short inner loops, such as the taps of a filter, so that the loop around them becomes innermost.
import { block, declareWith } from '../../c/meaning/nodes';
import type { Statement } from '../../c/tree';
import { floorDivide, greatest, least } from '../../common/integers';
import { boundsOf } from '../code/bounds';
import type { Builder } from '../code/builder';
import { replaceNest } from '../code/replace-nest';
import { hasLoop } from '../flow/sites';
import { attempt, Obstacle, type Nest, type NestItem, type NestLoop } from '../model/nest';

const MAX_TRIPS = 16n;
const MAX_STATEMENTS = 32;

/** Absent unless they are few, and constants. */
function iterationsOf({ iterator, bounds }: NestLoop): bigint[] | undefined {
  const { lowers, uppers } = boundsOf(iterator, bounds);
  if (![...lowers, ...uppers].every(({ affine }) => affine.isConstant)) return undefined;
  const [firsts, lasts] = [lowers, uppers].map((all) =>
    all.map((one) => floorDivide(one.affine.constant, one.divisor)),
  );
  const first = firsts.reduce(greatest);
  const count = greatest(lasts.reduce(least) - first + 1n, 0n);
  return count > MAX_TRIPS ? undefined : Array.from({ length: Number(count) }, (_, index) => first + BigInt(index));
}

function sizeOf(item: NestItem): number {
  if (item.kind === 'statement') return hasLoop(item.code) ? Infinity : 1;
  const iterations = iterationsOf(item);
  return iterations?.length ? iterations.length * Math.max(totalOf(item.body), 1) : Infinity;
}

const totalOf = (items: readonly NestItem[]): number => items.reduce((sum, item) => sum + sizeOf(item), 0);

function writtenOut(item: NestItem, builder: Builder): Statement {
  if (item.kind === 'statement') return builder.item(item);
  const copies = iterationsOf(item)!.map((value) => {
    const body = item.body.map((part) => writtenOut(part, builder));
    return block([declareWith(item.iterator.variable, builder.constant(value)), ...body], item.span);
  });
  return builder.when(builder.all(item.conditions.map((one) => builder.holds(one))), copies);
}

/** Absent if an inner loop is too long, or its length is not known. */
export function withInnerLoopsUnrolled(nest: Nest, builder: Builder): Statement | undefined {
  const { iterator, bounds, body } = nest.root;
  if (totalOf(body) > MAX_STATEMENTS) return undefined;
  const code = attempt(() => {
    const statements = body.map((item) => writtenOut(item, builder));
    return replaceNest(nest, builder, [builder.loop(iterator, bounds, statements)]);
  });
  return code instanceof Obstacle ? undefined : code;
}
