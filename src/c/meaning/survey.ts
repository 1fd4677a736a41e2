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
  function visit(node: Node | undefined, depth: number, isRead = true): void {
    if (!node) return;
    if (depth > MAX_DEPTH)
      throw new Fault(node.span, `this is nested more than ${formatNumber(MAX_DEPTH)} levels deep`);
    const type = node.kind === 'declare' ? node.variable.type : 'type' in node ? node.type : undefined;
    if (isRead && type?.kind === 'opaque') throw refuseType(node.span, type);
    if (node.kind === 'variable' && node.variable.kind === 'global') need(node.variable);
    if (node.kind === 'call') {
      checkPassed('returning', node.type, node.span);
      for (const argument of node.arguments) checkPassed('passing', argument.type, argument.span);
    }
    for (const child of childrenOf(node)) visit(child, depth + 1, node.kind !== 'address');
  }
  visit(body, 0);
}

const NONE: readonly Node[] = [];

function childrenOf(node: Node): readonly (Node | undefined)[] {
  switch (node.kind) {
    case 'dereference':
      return [node.pointer];
    case 'member':
      return [node.object];
    case 'address':
      return [node.place];
    case 'convert':
    case 'unary':
    case 'expect':
      return [node.operand];
    case 'arithmetic':
    case 'compare':
    case 'logical':
      return [node.left, node.right];
    case 'offset':
      return [node.pointer, node.index, node.scale];
    case 'choice':
    case 'if':
      return [node.test, node.yes, node.no];
    case 'sequence':
      return [...node.first, node.value];
    case 'assign':
      return [node.place, node.value];
    case 'call':
      return [node.callee, ...node.arguments];
    case 'alloca':
      return [node.size];
    case 'block':
      return node.statements;
    case 'expression':
      return [node.expression];
    case 'declare':
      return [node.size, ...(node.stores ?? []).map(({ value }) => value)];
    case 'loop':
      return [node.test, node.body, node.step];
    case 'switch':
      return [node.index, node.body];
    case 'computed goto':
      return [node.address];
    case 'return':
      return [node.value];
    case 'asm':
      return [...node.outputs, ...node.inputs].map(({ value }) => value);
    default:
      return NONE;
  }
}
