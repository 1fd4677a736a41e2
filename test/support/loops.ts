import { BasicTypes } from '../../src/c/meaning/basic-types';
import { printUnit } from '../../src/c/print/unit';
import type { Statement } from '../../src/c/tree';
import { Builder } from '../../src/loops/code/builder';
import { replaceNest } from '../../src/loops/code/replace-nest';
import { rewriteLoops, type Site } from '../../src/loops/flow/sites';
import { modelNest } from '../../src/loops/model/model';
import { Obstacle, type Nest } from '../../src/loops/model/nest';
import { MODEL, read } from '../c/support';

export const TYPES = new BasicTypes(MODEL);

/** The program, printed as C, after each function's loops have been visited. */
export function withLoopsRewritten(source: string, visit: (site: Site) => Statement | undefined) {
  const { unit, diagnostics } = read(source);
  const error = diagnostics.find(({ severity }) => severity === 'error');
  if (error) throw new Error(`line ${error.line}: ${error.message}`);
  const functions = unit.functions.map((one) => ({ ...one, body: rewriteLoops(one.body, visit) }));
  return printUnit({ ...unit, functions }, TYPES);
}

/** One for each loop, in the order of the text. */
export function nestsOf(source: string) {
  const nests: (Nest | Obstacle)[] = [];
  withLoopsRewritten(source, (site) => void nests.push(modelNest(site, TYPES)));
  return nests;
}

export function nestOf(source: string) {
  const [nest] = nestsOf(source);
  if (nest instanceof Obstacle) throw nest;
  return nest;
}

/** The loop as its model has it. */
export function rebuilt(site: Site) {
  const nest = modelNest(site, TYPES);
  if (nest instanceof Obstacle) return undefined;
  const builder = new Builder(TYPES, site.loop.span);
  return replaceNest(nest, builder, [builder.item(nest.root)]);
}
