// One walk over a function that is kept: finds the symbols that it needs, and refuses what no backend is given.
import type { Span } from '../../source/file';
import { Fault } from '../../source/reporter';
import { formatNumber } from '../../source/wording';
import type { Expression, FunctionDefinition, Global } from '../tree';
import type { Type } from '../types';
import { partsOf, type Node } from '../walk';
import { Refusal, refuseType } from './faults';

/** What a recursive backend survives. */
const MAX_DEPTH = 1500;

export function checkPassed(verb: 'passing' | 'returning', type: Type, span: Span): void {
  if (type.kind === 'record') throw new Refusal(span, `${verb} a ${type.layout.keyword} by value`);
  if (type.kind === 'opaque') throw refuseType(span, type);
}

export function survey({ body }: FunctionDefinition, need: (symbol: Global) => void): void {
  let depth = 0;

  function visit(node: Node, isRead = true): void {
    if (++depth > MAX_DEPTH)
      throw new Fault(node.span, `this is nested more than ${formatNumber(MAX_DEPTH)} levels deep`);
    const { type } = node as Partial<Expression>;
    if (isRead && type?.kind === 'opaque') throw refuseType(node.span, type);
    if (node.kind === 'variable' && node.variable.kind === 'global') need(node.variable);
    if (node.kind === 'declare' && node.variable.type.kind === 'opaque')
      throw refuseType(node.span, node.variable.type);
    if (node.kind === 'call') {
      checkPassed('returning', node.type, node.span);
      for (const argument of node.arguments) checkPassed('passing', argument.type, argument.span);
    }
    for (const part of partsOf(node)) visit(part, node.kind !== 'address');
    depth--;
  }

  visit(body);
}
