import { block } from '../../c/meaning/nodes';
import type { Expression, Statement } from '../../c/tree';
import { replace } from '../../c/walk';
import type { Nest } from '../model/nest';
import type { Builder } from './builder';

/** The same code, which no later optimizer touches. */
export const settled = (code: Statement): Statement =>
  replace(code, (node) => (node.kind === 'loop' ? { ...node, isSettled: true, body: settled(node.body) } : undefined));

/** What stands for the root: `code` where the nest's guard and then `tests` hold, and else the source's loop. */
export function replaceNest(
  nest: Nest,
  builder: Builder,
  code: readonly Statement[],
  tests: readonly Expression[] = [],
): Statement {
  const { source, span } = nest.root;
  const chosen = builder.when(builder.all([...nest.guard, ...tests]), [...code, ...nest.finish], [settled(source)]);
  return block([...nest.setUp, chosen], span);
}
