// One walk over a function that is kept: finds the symbols that it needs, and refuses what no backend is given.
import type { Span } from '../../source/file';
import { Fault } from '../../source/reporter';
import { formatNumber } from '../../source/wording';
import type { Expression, FunctionDefinition, Global, Statement } from '../tree';
import type { Type } from '../types';
import { Refusal, refuseType } from './faults';

/** What a recursive backend survives. */
const MAX_DEPTH = 1500;

type Node = Expression | Statement;

export function checkPassed(verb: 'passing' | 'returning', type: Type, span: Span): void {
  if (type.kind === 'record') throw new Refusal(span, `${verb} a ${type.layout.keyword} by value`);
  if (type.kind === 'opaque') throw refuseType(span, type);
}

export function survey({ body }: FunctionDefinition, need: (symbol: Global) => void): void {
  let depth = 0;

  function visit(node: Node | undefined, isRead = true): void {
    if (!node) return;
    if (++depth > MAX_DEPTH)
      throw new Fault(node.span, `this is nested more than ${formatNumber(MAX_DEPTH)} levels deep`);
    const { type } = node as Partial<Expression>;
    if (isRead && type?.kind === 'opaque') throw refuseType(node.span, type);
    visitParts(node);
    depth--;
  }

  function visitAll(nodes: readonly (Node | undefined)[]): void {
    for (const node of nodes) visit(node);
  }

  function visitParts(node: Node): void {
    switch (node.kind) {
      case 'variable':
        return node.variable.kind === 'global' ? need(node.variable) : undefined;
      case 'dereference':
        return visit(node.pointer);
      case 'member':
        return visit(node.object);
      case 'address':
        return visit(node.place, false);
      case 'convert':
      case 'unary':
      case 'expect':
        return visit(node.operand);
      case 'arithmetic':
      case 'compare':
      case 'logical':
        return visitAll([node.left, node.right]);
      case 'offset':
        return visitAll([node.pointer, node.index, node.scale]);
      case 'choice':
      case 'if':
        return visitAll([node.test, node.yes, node.no]);
      case 'sequence':
        return visitAll([...node.first, node.value]);
      case 'assign':
        return visitAll([node.place, node.value]);
      case 'call':
        checkPassed('returning', node.type, node.span);
        for (const argument of node.arguments) checkPassed('passing', argument.type, argument.span);
        visit(node.callee);
        return visitAll(node.arguments);
      case 'alloca':
        return visit(node.size);
      case 'block':
        return visitAll(node.statements);
      case 'expression':
        return visit(node.expression);
      case 'declare':
        if (node.variable.type.kind === 'opaque') throw refuseType(node.span, node.variable.type);
        return visitAll([node.size, ...(node.stores ?? []).map(({ value }) => value)]);
      case 'loop':
        return visitAll([node.test, node.body, node.step]);
      case 'switch':
        return visitAll([node.index, node.body]);
      case 'computed goto':
        return visit(node.address);
      case 'return':
        return visit(node.value);
      case 'asm':
        return visitAll([...node.outputs, ...node.inputs].map(({ value }) => value));
    }
  }

  visit(body);
}
