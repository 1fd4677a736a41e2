// Refusing loops that cannot be modelled at all, and bringing the others into a plain form.
import { unary } from '../../c/meaning/fold';
import { block, evaluate, reference, zeroOf } from '../../c/meaning/nodes';
import { unqualified } from '../../c/meaning/type-rules';
import type { Expression, Statement } from '../../c/tree';
import { mapParts, partsOf, type Node } from '../../c/walk';
import { isRegister, nodesOf } from '../flow/variables';
import { Obstacle, type SourceLoop } from './nest';

/** Larger nests would take long to analyse, and are hardly ever affine. */
const [MAX_NODES, MAX_DEPTH] = [5000, 200];
/** Each level of a nest is a root in its turn, and counts the loops within it: the time goes by the cube of this. */
const MAX_LEVELS = 20;

function calleeOf(callee: Expression): string {
  const name = nodesOf(callee).find((node) => node.kind === 'variable')?.variable.name;
  return name ? `'${name}'` : 'a function';
}

function reasonAgainst(node: Node): string | undefined {
  switch (node.kind) {
    case 'call':
      return `it calls ${calleeOf(node.callee)}`;
    case 'switch':
    case 'label':
    case 'goto':
    case 'return':
      return `it has a ${node.kind}`;
    case 'computed goto':
    case 'label address':
    case 'unreachable':
      return 'it has a jump';
    case 'asm':
      return 'it has an asm';
    case 'alloca':
      return 'it allocates on the stack';
    case 'declare':
      return isRegister(node.variable) ? undefined : `it declares '${node.variable.name}', which lives in memory`;
    default:
      return 'type' in node && node.type.isVolatile ? 'it has a volatile access' : undefined;
  }
}

export function obstacleIn(loop: SourceLoop): Obstacle | undefined {
  let size = 0;
  let levels = 0;
  for (const pending: [Node, number, number][] = [[loop, 0, 0]]; pending.length > 0;) {
    const [node, depth, around] = pending.pop()!;
    const reason = reasonAgainst(node);
    if (reason) return new Obstacle(node.span, reason);
    if (++size > MAX_NODES || depth > MAX_DEPTH) return new Obstacle(loop.span, 'it is too large to analyse');
    const level = around + Number(node.kind === 'loop');
    levels = Math.max(levels, level);
    for (const part of partsOf(node).reverse()) pending.push([part, depth + 1, level]);
  }
  return levels > MAX_LEVELS ? new Obstacle(loop.span, 'it has too many levels to analyse') : undefined;
}

/** A `break` or `continue` that belongs to the loop around the code. */
export const jumpIn = (node: Node): Node | undefined =>
  node.kind === 'break' || node.kind === 'continue'
    ? node
    : node.kind === 'loop'
      ? undefined
      : partsOf(node).map(jumpIn).find(Boolean);

const statementsOf = (statement: Statement | undefined): Statement[] =>
  statement?.kind === 'block' ? statement.statements.flatMap(statementsOf) : statement ? [statement] : [];

/** `if (c) { …; continue; } rest` becomes `if (c) … else rest`. */
function withoutContinue(statements: readonly Statement[]): Statement[] {
  for (const [index, statement] of statements.entries()) {
    if (statement.kind === 'continue') return statements.slice(0, index);
    if (statement.kind !== 'if' || statementsOf(statement.yes).at(-1)?.kind !== 'continue') continue;
    const { test, span } = statement;
    const yes = withoutContinue(statementsOf(statement.yes));
    const no = block(withoutContinue([...statementsOf(statement.no), ...statements.slice(index + 1)]), span);
    const arms = yes.length ? { yes: block(yes, span), no } : { test: unary('!', test, span), yes: no, no: undefined };
    return [...statements.slice(0, index), { ...statement, ...arms }];
  }
  return [...statements];
}

/** The parts of a comma expression become statements of their own. */
function asStatement(expression: Expression): Statement {
  if (expression.kind === 'convert') return asStatement(expression.operand);
  if (expression.kind !== 'sequence') return evaluate(expression);
  return block([...expression.first, ...(expression.value ? [asStatement(expression.value)] : [])], expression.span);
}

/** A copy in which no node stands twice, declarations are assignments, and a loop's step is a statement if it can be. */
export function prepared<T extends Node>(source: T): T {
  const node: Node = { ...mapParts(source, prepared) };
  const { span } = node;
  if (node.kind === 'expression') return asStatement(node.expression) as T;
  if (node.kind === 'declare') {
    const [place, type] = [reference(node.variable, span), unqualified(node.variable.type)];
    const stores = node.stores?.length === 0 ? [{ value: zeroOf(type, span) }] : (node.stores ?? []);
    const assignments = stores.map(({ value }) =>
      evaluate({ kind: 'assign', place, value, yieldsOld: false, type, span }),
    );
    return block(assignments, span) as T;
  }
  if (node.kind !== 'loop') return node as T;
  const body = block(withoutContinue(statementsOf(node.body)), span);
  if (jumpIn(body) || !node.step) return { ...node, body } as T;
  return { ...node, body: block([body, asStatement(node.step)], span), step: undefined } as T;
}
