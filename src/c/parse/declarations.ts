// Declarations in a file or a block. What they do at run time is left pending.
import { Fault } from '../../source/reporter';
import { quote } from '../../source/wording';
import { convertForStore, sizeExpression } from '../meaning/conversions';
import { Refusal } from '../meaning/faults';
import { declareWith, local } from '../meaning/nodes';
import type { Entity } from '../meaning/symbols';
import {
  areCompatible,
  describe,
  hasVariableSize,
  isComplete,
  isVariablyModified,
  qualified,
  unqualified,
} from '../meaning/type-rules';
import type { Variable } from '../tree';
import { alignmentOf } from '../types';
import { inParentheses, parseAttributes } from './attributes';
import { parseArgument, parseStaticAssertion } from './constants';
import { parseDeclarator } from './declarators';
import { parseFunction } from './functions';
import { initializeLocal, initializeStatic } from './initializers';
import { applyAttributes, type Declared, declareLinked } from './linkage';
import { bindOnce, redefinition, startsSpecifiers } from './names';
import type { Parser } from './parser';
import { parseSpecifiers } from './specifiers';
import { parseText } from './strings';

export function parseDeclaration(p: Parser): void {
  if (p.at('_Static_assert')) return parseStaticAssertion(p);
  const specifiers = parseSpecifiers(p);
  if (p.accept(';')) return;
  let isFirst = true;
  do {
    const { name = p.token, type, attributes, lastStep } = parseDeclarator(p, specifiers, 'named');
    if (isFirst && type.kind === 'function' && lastStep?.kind === 'function' && specifiers.storage !== 'typedef') {
      const { list } = lastStep;
      if (p.at('{') || (list.names.length > 0 && startsSpecifiers(p)))
        return parseFunction(p, { name, type, specifiers, attributes }, type, list);
    }
    const asmLabel = p.accept('asm') ? inParentheses(p, parseText) : undefined;
    declare(p, { name, type, specifiers, attributes: parseAttributes(p, attributes), asmLabel });
    isFirst = false;
  } while (p.accept(','));
  p.expect(';');
}

function declare(p: Parser, declared: Declared): void {
  const { name, type, specifiers } = declared;
  const { storage } = specifiers;
  if (isVariablyModified(type))
    p.raiseBarrier(`the scope of ${quote(name.text)}, whose type has a variable length`, name);
  if (storage === 'typedef') return declareTypedef(p, declared);
  if (specifiers.isInferred) return declareInferred(p, declared);
  if (type.kind === 'function') return void declareLinked(p, declared);
  if (hasVariableSize(type) && (storage === 'static' || storage === 'extern'))
    throw new Fault(name, `a variable-length array cannot be '${storage}'`);
  if (p.scope === p.fileScope) declareAtFileScope(p, declared);
  else if (storage === 'extern') declareLinked(p, declared);
  else if (storage === 'static') declareStaticLocal(p, declared);
  else declareLocal(p, declared);
}

function declareTypedef(p: Parser, { name, type: plain, attributes: { alignment, isTransparent } }: Declared): void {
  if (isTransparent && plain.kind === 'record') plain.layout.isTransparent = true;
  const type = alignment ? { ...plain, alignment } : plain;
  const first = p.scope.names?.get(name.text);
  if (first?.kind === 'typedef' && areCompatible(first.type, type)) p.scope.names?.delete(name.text);
  bindOnce(p, name, { kind: 'typedef', type, span: name });
}

function declareAtFileScope(p: Parser, declared: Declared): void {
  const { name, specifiers, asmLabel } = declared;
  const { storage } = specifiers;
  if (storage === 'register' && asmLabel) throw new Refusal(name, 'a global register variable');
  if (storage === 'register' || storage === 'auto')
    throw new Fault(name, `outside a function, nothing can be '${storage}'`);
  const entity = declareLinked(p, declared);
  entity.symbol.isDefined ||= storage !== 'extern' || p.at('=');
  if (!p.accept('=')) return;
  if (entity.definedAt) throw redefinition('variable', name, entity.definedAt);
  entity.definedAt = name;
  initializeOrRefuse(p, entity);
}

function initializeOrRefuse(p: Parser, entity: Entity): void {
  const { position } = p;
  try {
    initializeStatic(p, entity);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    entity.refusal = error;
    for (p.position = position; !p.at(',') && !p.at(';') && !p.isAtEnd;) p.skipBalanced();
  }
}

function requireComplete({ name }: Declared, { type }: Pick<Variable, 'type'>): void {
  if (!isComplete(type)) throw new Fault(name, `${quote(name.text)} has the incomplete type ${describe(type)}`);
}

function declareStaticLocal(p: Parser, declared: Declared): void {
  const { name, type } = declared;
  const entity = p.symbols.addPrivate(name.text, type, name);
  applyAttributes(entity, declared);
  bindOnce(p, name, { kind: 'object', variable: entity.symbol, span: name });
  if (p.accept('=')) initializeOrRefuse(p, entity);
  if (!entity.refusal) requireComplete(declared, entity.symbol);
}

function bindLocal(p: Parser, { name, type, attributes, asmLabel, specifiers }: Declared): Variable {
  const isRegister = specifiers.storage === 'register';
  const variable: Variable = {
    ...local(name.text, type, name),
    alignment: Math.max(alignmentOf(type), attributes.alignment ?? 1),
    ...(isRegister && asmLabel && { register: { name: asmLabel.text, span: asmLabel.span } }),
  };
  bindOnce(p, name, { kind: 'object', variable, isRegister, span: name });
  return variable;
}

function declareLocal(p: Parser, declared: Declared): void {
  const { name: span, type } = declared;
  const variable = bindLocal(p, declared);
  if (p.accept('=')) return void p.pending.push(initializeLocal(p, variable));
  requireComplete(declared, variable);
  const size = hasVariableSize(type) ? sizeExpression(type, span, p.types) : undefined;
  p.pending.push({ kind: 'declare', variable, ...(size && { size }), span });
}

function declareInferred(p: Parser, declared: Declared): void {
  if (!p.function || declared.specifiers.storage === 'static')
    throw new Refusal(declared.name, "'__auto_type' for an object of static duration");
  p.expect('=');
  const value = parseArgument(p);
  const type = qualified(unqualified(value.type), declared.type);
  const converted = convertForStore(value, type, p.types);
  p.pending.push(declareWith(bindLocal(p, { ...declared, type }), converted));
}
