// Interchange and tiling as the locality model advises, and then unroll-and-jam.
import type { Statement } from '../../c/tree';
import type { LoopContext } from '../context';
import { loopsIn, rewriteLoops, type Site } from '../flow/sites';
import { modelNest } from '../model/model';
import { attempt, Obstacle, type Nest, type NestLoop } from '../model/nest';
import { bandOf, chainTo, rowOf, trimmed, withStrips, type Band } from './band';
import { unrolledAndJammed } from './jam';
import { describeBreach } from './legality';
import { Locality } from './locality';
import { carryOut, isPlan, planOf, type Rewritten } from './plan';
import { listRows } from './steps';

/** In a deeper nest, only the inner loops are tried. */
const MAX_DEPTH = 5;

function chainOf({ root, loops, statements }: Nest): NestLoop[] {
  const depth = Math.max(...statements.map((statement) => statement.loops.length));
  const deepest = loops.filter((loop) => loop.loops.length === depth - 1 && loop.body.length > 0);
  if (depth < 2) throw new Obstacle(root.span, 'it has no affine inner loop to change places with');
  if (depth > MAX_DEPTH) throw new Obstacle(root.span, `it is more than ${MAX_DEPTH} loops deep`);
  if (deepest.length > 1)
    throw new Obstacle(root.span, 'its deepest loops stand side by side, and are taken one by one');
  return chainTo(deepest[0]);
}

/** The loops over tiles keep the order of the source, so that statements beside the inner loops stay near them. */
function tiled(band: Band, place: number, sizes: ReadonlyMap<NestLoop, bigint>): Band {
  return band.loops
    .filter((loop) => sizes.has(loop))
    .reduce((result, loop, at) => withStrips(result, rowOf(loop), sizes.get(loop)!, place + at), band);
}

function reordered(nest: Nest, context: LoopContext): Rewritten {
  const chain = chainOf(nest);
  const locality = new Locality(nest, chain);
  const isThreaded = context.settings.threads > 1;
  // Sinking leaves tests in the inner loops, and the copies of a scalar would be shared by the threads.
  const means = { maySink: false, mayExpand: !isThreaded };
  let refusal: Obstacle | undefined;

  function tryBand(band: Band, deeds: readonly string[], what: string): Rewritten | undefined {
    const outcome = planOf(nest, trimmed(band), context.settings, means);
    if (!isPlan(outcome))
      return void (refusal ??= new Obstacle(outcome.sink.place.span, `${what} ${describeBreach(outcome)}`));
    const result = attempt(() => carryOut(nest, outcome, deeds, context));
    if (!(result instanceof Obstacle)) return result;
    return void (refusal ??= new Obstacle(result.span, `${what} would help, but ${result.message}`));
  }

  function withTiles(order: readonly NestLoop[], deeds: readonly string[]): Rewritten | undefined {
    const { from, sizes } = locality.tiling(order);
    if (sizes.size === 0) return undefined;
    if (isThreaded && from === 0)
      return void (refusal ??= new Obstacle(
        nest.root.span,
        'tiles would leave the outer loop too few iterations for threads',
      ));
    const band = tiled({ ...bandOf(chain), rows: order.map(rowOf) }, from, sizes);
    const deed = `tiled ${listRows([...sizes.keys()].map(rowOf))} by ${[...sizes.values()].join(' x ')}`;
    return tryBand(band, [...deeds, deed], 'tiling');
  }

  for (const order of locality.betterOrders()) {
    const rows = order.map(rowOf);
    const deeds = [`interchanged the loops to ${listRows(rows)}`];
    const interchanged = tryBand({ ...bandOf(chain), rows }, deeds, `the order ${listRows(rows)}`);
    if (interchanged) return withTiles(order, deeds) ?? interchanged;
  }
  const result = withTiles(chain, []);
  if (result) return result;
  const order = locality.hasUnitStrides(chain.at(-1)!) ? 'the innermost loop has unit strides' : 'no order is better';
  throw refusal ?? new Obstacle(nest.root.span, `${order}, and tiles would keep no more in the cache`);
}

/** Throws an `Obstacle` that says why the nest stays as it is. */
export function forLocality(nest: Nest, { liveAfter }: Site, context: LoopContext): Rewritten {
  // The bounds of jammed loops are not affine, so the loops around them could not be shared.
  if (context.settings.threads > 1) return reordered(nest, context);
  const outcome = attempt(() => reordered(nest, context));
  if (outcome instanceof Obstacle) {
    const jammed = unrolledAndJammed(nest, context);
    if (jammed) return jammed;
    throw outcome;
  }
  const deeds = new Set([outcome.text]);
  function jam(site: Site): Statement | undefined {
    const inner = loopsIn(site.loop.body).length === 1 && modelNest(site, context.types);
    const jammed = inner && !(inner instanceof Obstacle) ? unrolledAndJammed(inner, context) : undefined;
    if (jammed) deeds.add(jammed.text);
    return jammed?.code;
  }
  const code = rewriteLoops(outcome.code, jam, liveAfter);
  return { code, text: [...deeds].join('; ') };
}
