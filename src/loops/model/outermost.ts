import type { BasicTypes } from '../../c/meaning/basic-types';
import type { FunctionDefinition } from '../../c/tree';
import { rewriteLoops } from '../flow/sites';
import { modelNest } from './model';
import { Obstacle, type Nest } from './nest';

/** The static control parts of a function, in the order of the text. */
export function outermostNests({ body, callsReturnsTwice }: FunctionDefinition, types: BasicTypes): Nest[] {
  const nests: Nest[] = [];
  if (callsReturnsTwice) return nests;
  rewriteLoops(body, (site) => {
    const nest = modelNest(site, types);
    if (nest instanceof Obstacle || nest.statements.length === 0) return undefined;
    nests.push(nest);
    return site.loop;
  });
  return nests;
}
