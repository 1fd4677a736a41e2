// The declarations of functions and objects that have linkage, and their merging.
import { Fault } from '../../source/reporter';
import { quote } from '../../source/wording';
import { INT } from '../meaning/basic-types';
import { Refusal } from '../meaning/faults';
import { libraryType, neverReturns, returnsTwice } from '../meaning/library';
import type { Entity } from '../meaning/symbols';
import { areCompatible, composite, describe } from '../meaning/type-rules';
import type { Token } from '../read/token';
import type { AsmText, Global } from '../tree';
import type { Type } from '../types';
import { redeclaration, visibleNames } from './names';
import type { Attributes, Parser, Specifiers } from './parser';

export interface Declared {
  readonly name: Token;
  readonly type: Type;
  readonly specifiers: Specifiers;
  readonly attributes: Attributes;
  readonly asmLabel?: AsmText;
}

function addLinked(p: Parser, name: string, type: Type, linkage: Global['linkage'], span: Token): Entity {
  const entity = p.symbols.add(name, type, linkage, span);
  entity.symbol.isNoReturn = type.kind === 'function' && linkage === 'external' && neverReturns(name);
  entity.returnsTwice = returnsTwice(name);
  p.symbols.linked.set(name, entity);
  return entity;
}

export function declareLinked(p: Parser, declared: Declared): Entity {
  const { name, type, specifiers } = declared;
  const { storage, isInline } = specifiers;
  const isAtFileScope = p.scope === p.fileScope;
  const inScope = p.scope.names?.get(name.text);
  let entity = p.symbols.linked.get(name.text);
  if (inScope && (inScope.kind !== 'object' || inScope.variable !== entity?.symbol))
    throw redeclaration(name, inScope.span, 'is declared again as another kind of thing');
  if (entity) merge(p, entity, declared);
  else entity = addLinked(p, name.text, type, storage === 'static' ? 'internal' : 'external', name);
  if (isAtFileScope) {
    entity.isExternalInC99 ||= !isInline || storage === 'extern';
    entity.isExternalInGnu ||= isInline && storage !== 'extern';
  }
  applyAttributes(entity, declared);
  p.bind(name.text, { kind: 'object', variable: entity.symbol, span: name });
  return entity;
}

function merge(p: Parser, entity: Entity, { name, type, specifiers: { storage } }: Declared): void {
  const { symbol, isImplicit } = entity;
  const isCompatible = areCompatible(symbol.type, type);
  const mayDiffer =
    isImplicit && type.kind === 'function' && (type.result.kind === 'void' || libraryType(name.text, p.types));
  if (!isCompatible && !mayDiffer)
    throw redeclaration(name, symbol.span, `has the type ${describe(type)} here, but ${describe(symbol.type)} before`);
  const wasInternal = symbol.linkage === 'internal';
  if (storage === 'static' && !wasInternal && !isImplicit && (type.kind !== 'function' || entity.isExternalInC99))
    throw redeclaration(name, symbol.span, 'is static here, but was not before');
  if (!storage && wasInternal && type.kind !== 'function')
    throw redeclaration(name, symbol.span, 'was static before, but is not here');
  if (storage === 'static') symbol.linkage = 'internal';
  symbol.type = isCompatible ? composite(symbol.type, type) : type;
  entity.isImplicit = false;
}

export function applyAttributes(entity: Entity, { attributes, asmLabel, specifiers: { threadLocal } }: Declared): void {
  const { symbol } = entity;
  symbol.alignment = Math.max(symbol.alignment, attributes.alignment ?? 1);
  symbol.isNoReturn ||= Boolean(attributes.isNoReturn);
  if (attributes.isWeak && symbol.linkage === 'external') symbol.linkage = 'weak';
  entity.isUsed ||= attributes.isUsed;
  entity.isGnuInline ||= attributes.isGnuInline;
  entity.isAlwaysInline ||= attributes.isAlwaysInline;
  entity.returnsTwice ||= attributes.returnsTwice;
  if (threadLocal) entity.refusal = new Refusal(threadLocal, 'thread-local storage (_Thread_local)');
  if (!asmLabel) return;
  const name = asmLabel.text.replace(/^\*/, '');
  if (/^[\p{L}_$.][\p{L}\d_$.]*$/u.test(name) && name !== '.') symbol.name = name;
  else entity.refusal = new Refusal(asmLabel.span, `the assembler name ${quote(asmLabel.text)}`);
}

/** The function that a call names without a declaration in scope. */
export function implicitFunction(p: Parser, name: string, span: Token): Global {
  const known = p.symbols.linked.get(name);
  if (known && known.symbol.type.kind !== 'function') throw new Fault(span, `${quote(name)} is not a function`);
  if (known) return known.symbol;
  const type = libraryType(name, p.types) ?? {
    kind: 'function',
    result: INT,
    parameters: undefined,
    isVariadic: false,
  };
  return Object.assign(addLinked(p, name, type, 'external', span), { isImplicit: true }).symbol;
}

export function declareImplicitly(p: Parser, name: Token): Global {
  const { scope, symbols, reporter } = p;
  if (!symbols.linked.has(name.text) && !libraryType(name.text, p.types)) {
    const message = `${quote(name.text)} is not declared, so it is taken to return 'int'`;
    reporter.warnUnknown('implicit-declaration', name, message, name.text, () => visibleNames(scope, false));
  }
  const variable = implicitFunction(p, name.text, name);
  p.bind(name.text, { kind: 'object', variable, span: name });
  return variable;
}
