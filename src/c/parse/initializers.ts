import type { Span } from '../../source/file';
import { Fault } from '../../source/reporter';
import { checkStatic } from '../meaning/data';
import { flatten, lengthOf, type Flattened } from '../meaning/initial-values';
import type { Entity, Initial } from '../meaning/symbols';
import { describe, hasVariableSize, isComplete } from '../meaning/type-rules';
import type { Statement, Variable } from '../tree';
import { sizeOf, type Type } from '../types';
import { checkSize } from './declarators';
import { InitializerReader } from './initializer-reader';
import type { Parser } from './parser';

/** Completes the type of an array without a length. */
function parseInitializer(
  p: Parser,
  declared: Type,
  isStatic: boolean,
  span: Span,
): Flattened & { type: Type; initial: Initial } {
  if (hasVariableSize(declared)) throw new Fault(span, 'a variable-length array cannot have an initializer');
  if (declared.kind === 'function' || (declared.kind !== 'array' && !isComplete(declared)))
    throw new Fault(span, `something of type ${describe(declared)} cannot have an initializer`);
  const initial: Initial = {};
  const { isInStaticInitializer } = p;
  p.isInStaticInitializer = isStatic;
  try {
    new InitializerReader(p).read(declared, initial);
  } finally {
    p.isInStaticInitializer = isInStaticInitializer;
  }
  const type =
    declared.kind === 'array'
      ? checkSize({ ...declared, length: declared.length ?? lengthOf(initial) }, span)
      : declared;
  return { type, initial, ...flatten(initial, type, p.pending, p.symbols, p.types) };
}

export function initializeStatic(p: Parser, entity: Entity): void {
  const { symbol } = entity;
  const { type, initial, stores, size } = p.collecting([], () => parseInitializer(p, symbol.type, true, p.token));
  symbol.type = type;
  checkStatic(stores);
  Object.assign(entity, { initial, stores, size });
}

/** What must run before it is left pending. */
export function initializeLocal(p: Parser, variable: Variable): Statement {
  const { span } = variable;
  const { type, stores, size } = parseInitializer(p, variable.type, false, span);
  if (size > sizeOf(type))
    throw new Fault(span, 'only an object of static duration can initialize a flexible array member');
  // The variable had to exist already, for its own initializer may name it.
  Object.assign(variable, { type });
  return { kind: 'declare', variable, stores, span };
}
