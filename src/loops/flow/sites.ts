// Visiting the loops of a function, with what is known around each.
import type { Expression, Statement, Variable } from '../../c/tree';
import { mapParts, type Node } from '../../c/walk';
import type { SourceLoop } from '../model/nest';
import { definitionsAtLoops } from './definitions';
import { livenessAfterLoops } from './liveness';
import { gathered, setAfreshIn } from './variables';

export interface Site {
  readonly loop: SourceLoop;
  /** The locals without an address that it assigns, and whose value at its end may be read. */
  readonly liveAfter: ReadonlySet<Variable>;
  /** Locals that, as it starts, equal an expression of constants, addresses and other locals. */
  readonly definitions: ReadonlyMap<Variable, Expression>;
  /** Whether a pointer is a parameter of the function that at most steps along. */
  isGiven(variable: Variable): boolean;
}

const loopSetOf = gathered<SourceLoop>((node, into) => node.kind === 'loop' && into.add(node));

export const loopsIn = (code: Statement): SourceLoop[] => [...loopSetOf(code)];

export const hasLoop = (code: Statement): boolean => loopSetOf(code).size > 0;

/**
 * Outer loops first, and none that `isSettled`. What `visit` gives takes the loop's place and is not entered.
 * `liveAtEnd` is for code that is only part of a function, with no jump out of it.
 */
export function rewriteLoops(
  code: Statement,
  visit: (site: Site) => Statement | undefined,
  liveAtEnd?: ReadonlySet<Variable>,
): Statement {
  let known: [ReturnType<typeof livenessAfterLoops>, ReturnType<typeof definitionsAtLoops>] | undefined;
  const isGiven = (variable: Variable): boolean => !liveAtEnd && !setAfreshIn(code).has(variable);
  function rewrite(node: Node): Node {
    if ('type' in node || (node.kind === 'loop' && node.isSettled)) return node;
    if (node.kind !== 'loop') return mapParts(node, rewrite);
    const [live, definitions] = (known ??= [
      livenessAfterLoops(code, liveAtEnd ?? new Set()),
      definitionsAtLoops(code),
    ]);
    const site = { loop: node, liveAfter: live.get(node)!, definitions: definitions.get(node)!, isGiven };
    return visit(site) ?? mapParts(node, rewrite);
  }
  return rewrite(code) as Statement;
}
