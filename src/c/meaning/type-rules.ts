// Qualifiers, completeness, compatibility, and how a type is named in a message.
import { quote } from '../../source/wording';
import type { FloatType, FunctionType, IntegerType, Qualifiers, Type } from '../types';
import { DOUBLE, INT } from './basic-types';

export const isArithmetic = (type: Type): type is IntegerType | FloatType =>
  type.kind === 'integer' || type.kind === 'float';

export const isBool = (type: Type): boolean => type.kind === 'integer' && type.name === '_Bool';

const isQualified = ({ isConst, isVolatile, isRestrict }: Qualifiers): boolean =>
  Boolean(isConst || isVolatile || isRestrict);

/** Those of an array belong to its elements. */
export function qualified(type: Type, qualifiers: Qualifiers): Type {
  if (!isQualified(qualifiers) || type.kind === 'function') return type;
  if (type.kind === 'array') return { ...type, element: qualified(type.element, qualifiers) };
  return {
    ...type,
    isConst: type.isConst || qualifiers.isConst,
    isVolatile: type.isVolatile || qualifiers.isVolatile,
    isRestrict: type.isRestrict || qualifiers.isRestrict,
  };
}

export function unqualified<T extends Type>(type: T): T {
  return isQualified(type) ? { ...type, isConst: false, isVolatile: false, isRestrict: false } : type;
}

export const innermostElement = (type: Type): Type => (type.kind === 'array' ? innermostElement(type.element) : type);

export function isComplete(type: Type): boolean {
  if (type.kind === 'array') return type.length !== undefined || type.lengthVariable !== undefined;
  return type.kind === 'record' ? type.layout.members !== undefined : type.kind !== 'void';
}

export const hasVariableSize = (type: Type): boolean =>
  type.kind === 'array' && (type.lengthVariable !== undefined || hasVariableSize(type.element));

export function isVariablyModified(type: Type): boolean {
  if (type.kind === 'array') return type.lengthVariable !== undefined || isVariablyModified(type.element);
  return type.kind === 'pointer' && isVariablyModified(type.target);
}

/** The type in which an argument is passed without a prototype. */
export function promotedArgument(type: Type): Type {
  if (type.kind === 'float') return DOUBLE;
  return type.kind === 'integer' && type.size < INT.size ? INT : unqualified(type);
}

export function areCompatible(a: Type, b: Type): boolean {
  if (a === b) return true;
  if (!a.isConst !== !b.isConst || !a.isVolatile !== !b.isVolatile || !a.isRestrict !== !b.isRestrict) return false;
  switch (a.kind) {
    case 'integer':
      if (b.kind !== 'integer' || a.name !== b.name || a.precision !== b.precision) return false;
      return !a.enumeration || !b.enumeration || a.enumeration === b.enumeration;
    case 'float':
      return b.kind === 'float' && a.size === b.size;
    case 'pointer':
      return b.kind === 'pointer' && areCompatible(a.target, b.target);
    case 'array':
      if (b.kind !== 'array' || !areCompatible(a.element, b.element)) return false;
      return a.length === undefined || b.length === undefined || a.length === b.length;
    case 'record':
      return b.kind === 'record' && a.layout === b.layout;
    case 'function':
      return b.kind === 'function' && areCompatibleUnqualified(a.result, b.result) && haveCompatibleParameters(a, b);
    case 'vector':
      return b.kind === 'vector' && a.count === b.count && areCompatible(a.element, b.element);
    case 'opaque':
      return b.kind === 'opaque' && a.name === b.name && a.size === b.size;
    case 'void':
      return b.kind === 'void';
  }
}

function withoutAnyQualifier(type: Type): Type {
  return type.kind === 'array' ? { ...type, element: withoutAnyQualifier(type.element) } : unqualified(type);
}

export const areCompatibleUnqualified = (a: Type, b: Type): boolean =>
  areCompatible(withoutAnyQualifier(a), withoutAnyQualifier(b));

function haveCompatibleParameters(a: FunctionType, b: FunctionType): boolean {
  const [these, those] = [a.parameters, b.parameters];
  if (a.isVariadic !== b.isVariadic) return false;
  if (!these || !those) return (these ?? those ?? []).every((type) => areCompatible(type, promotedArgument(type)));
  return these.length === those.length && these.every((type, index) => areCompatible(type, those[index]));
}

/** Of two compatible types: the second, with what only the first tells. */
export function composite(a: Type, b: Type): Type {
  if (a.kind === 'pointer' && b.kind === 'pointer') return { ...b, target: composite(a.target, b.target) };
  if (a.kind === 'array' && b.kind === 'array') {
    const sized = b.length === undefined && (a.length !== undefined || !b.lengthVariable) ? a : b;
    return { ...sized, element: composite(a.element, b.element) };
  }
  if (a.kind === 'function' && b.kind === 'function')
    return { ...(b.parameters ? b : a), result: composite(a.result, b.result) };
  return b;
}

export const describe = (type: Type): string => quote(spell(type, ''));

function spell(type: Type, inner: string): string {
  const qualifiers = `${type.isConst ? 'const ' : ''}${type.isVolatile ? 'volatile ' : ''}`;
  const bound = inner.startsWith('*') ? `(${inner})` : inner;
  const named = (name: string): string => `${qualifiers}${name} ${inner}`.trim();
  switch (type.kind) {
    case 'pointer':
      return spell(type.target, `*${qualifiers}${inner}`.trim());
    case 'array':
      return spell(type.element, `${bound}[${type.length ?? (type.lengthVariable ? '*' : '')}]`);
    case 'function': {
      // A message has no room for more, and typedefs can make the whole exponentially long.
      const list = type.parameters?.map((parameter) => (isDeep(parameter) ? '…' : spell(parameter, '')));
      const parameters = list?.length === 0 ? 'void' : (list?.join(', ') ?? '');
      return spell(type.result, `${bound}(${parameters}${type.isVariadic ? ', ...' : ''})`);
    }
    case 'record':
      return named(`${type.layout.keyword} ${type.layout.tag ?? '<anonymous>'}`);
    case 'vector':
      return named(`${spell(type.element, '')} __attribute__((vector_size(${type.size})))`);
    case 'float':
      return named(type.size === 4 ? 'float' : 'double');
    default:
      return named(type.kind === 'void' ? 'void' : type.name);
  }
}

function isDeep(type: Type): boolean {
  if (type.kind === 'array') return isDeep(type.element);
  return type.kind === 'pointer' ? isDeep(type.target) : type.kind === 'function';
}
