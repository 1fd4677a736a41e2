import type { Span } from '../../source/file';
import { Fault } from '../../source/reporter';
import { formatNumber } from '../../source/wording';
import { extentOf } from '../meaning/extent';
import { Refusal, typeFault } from '../meaning/faults';
import { convert } from '../meaning/fold';
import { declareWith, local } from '../meaning/nodes';
import { describe, isComplete, qualified, unqualified } from '../meaning/type-rules';
import type { Token } from '../read/token';
import type { Statement, Variable } from '../tree';
import { type ArrayType, type Qualifiers, sizeOf, type Type } from '../types';
import { parseAttributes, resized } from './attributes';
import { parseArgument } from './constants';
import { bindOnce, isAtUnknownType, startsSpecifiers, unknownName } from './names';
import type { Attributes, Parser, Scope, Specifiers } from './parser';

export interface ParameterList {
  /** Absent without a prototype. */
  readonly variables: readonly Variable[] | undefined;
  /** Those of an old-style definition. */
  readonly names: readonly Token[];
  readonly isVariadic: boolean;
  readonly scope: Scope;
  /** Saves the lengths of arrays, on entry. */
  readonly prelude: Statement[];
}

type Length = Pick<ArrayType, 'length' | 'lengthVariable'>;

/** One step from the type of the specifiers towards that of the name. */
type Step = { readonly span: Span } & (
  | { readonly kind: 'pointer'; readonly qualifiers: Qualifiers }
  | { readonly kind: 'array'; readonly qualifiers: Qualifiers; readonly length: Length }
  | { readonly kind: 'function'; readonly list: ParameterList }
);

export interface Declarator {
  readonly name: Token | undefined;
  readonly type: Type;
  /** With those of the specifiers. */
  readonly attributes: Attributes;
  readonly lastStep: Step | undefined;
}

type Naming = 'named' | 'abstract' | 'either';

const MAX_STEPS = 300;
const MAX_PARTS = 100_000;
const MAX_OBJECT_SIZE = Number.MAX_SAFE_INTEGER;

export function parseDeclarator(p: Parser, specifiers: Specifiers, naming: Naming): Declarator {
  const attributes = { ...specifiers.attributes };
  const { name, steps } = parseSteps(p, naming, attributes);
  parseAttributes(p, attributes);
  const place = steps[0]?.span ?? name ?? p.token;
  if (steps.length + extentOf(specifiers.type).depth > MAX_STEPS)
    throw new Fault(place, `this type is nested more than ${MAX_STEPS} levels deep`);
  const base = resized(p, specifiers.type, steps.length ? { vectorSize: attributes.vectorSize } : attributes);
  const type = steps.reduce((inner, step) => derive(p, inner, step), base);
  if (extentOf(type).parts > MAX_PARTS)
    throw new Fault(place, `without its typedefs, this type has more than ${formatNumber(MAX_PARTS)} parts`);
  return {
    name,
    type: steps.length ? resized(p, type, { mode: attributes.mode }) : type,
    attributes,
    lastStep: steps.at(-1),
  };
}

function parseSteps(p: Parser, naming: Naming, attributes: Attributes): { name?: Token; steps: Step[] } {
  parseAttributes(p, attributes);
  const pointers: Step[] = [];
  while (p.at('*')) pointers.push({ kind: 'pointer', span: p.next(), qualifiers: parseQualifiers(p, attributes) });
  let inner: { name?: Token; steps: Step[] } = { steps: [] };
  if (p.token.kind === 'name' && naming !== 'abstract') inner.name = p.next();
  else if (p.at('(') && (naming === 'named' || !opensParameters(p))) {
    p.next();
    inner = p.nested(() => parseSteps(p, naming, attributes));
    p.expect(')');
  } else if (naming === 'named') throw p.expected('a name');
  const suffixes: Step[] = [];
  while (p.at('[') || p.at('(')) {
    suffixes.push(p.at('[') ? parseArray(p) : { kind: 'function', span: p.next(), list: p.nested(parseParameters) });
  }
  return { name: inner.name, steps: [...pointers, ...suffixes.reverse(), ...inner.steps] };
}

function opensParameters(p: Parser): boolean {
  const { position } = p;
  p.next();
  while (p.accept('__attribute__')) p.skipBalanced();
  const opens = p.at(')') || startsSpecifiers(p);
  p.position = position;
  return opens;
}

export const QUALIFIER_FLAGS = new Map<string, Qualifiers>([
  ['const', { isConst: true }],
  ['volatile', { isVolatile: true }],
  ['restrict', { isRestrict: true }],
]);

/** An alignment here is that of the pointer. Other attributes belong to the declaration. */
function parseQualifiers(p: Parser, attributes: Attributes): Qualifiers {
  const qualifiers: Qualifiers = {};
  for (;;) {
    if (p.at('_Atomic')) throw new Refusal(p.token, "'_Atomic'");
    if (QUALIFIER_FLAGS.has(p.token.text)) Object.assign(qualifiers, QUALIFIER_FLAGS.get(p.next().text));
    else if (p.at('__attribute__')) {
      const { alignment, ...others } = parseAttributes(p);
      Object.assign(qualifiers, alignment && { alignment });
      Object.assign(attributes, others);
    } else return qualifiers;
  }
}

function parseArray(p: Parser): Step {
  const span = p.next();
  p.accept('static');
  const qualifiers = parseQualifiers(p, {});
  p.accept('static');
  const length = parseLength(p);
  p.expect(']');
  return { kind: 'array', span, qualifiers, length };
}

function parseLength(p: Parser): Length {
  const span = p.token;
  if (p.at(']')) return { length: undefined };
  if (p.at('*') && p.peek().text === ']')
    return { length: undefined, lengthVariable: local('', p.types.size, p.next()) };
  const value = p.nested(parseArgument);
  if (value.type.kind !== 'integer')
    throw typeFault(span, `the length of an array must be an integer, not ${describe(value.type)}`, value.type);
  if (value.kind === 'integer') {
    if (value.value < 0n) throw new Fault(span, `the length of an array cannot be ${value.value}`);
    return { length: Number(value.value) };
  }
  if (p.scope === p.fileScope) throw new Fault(span, 'outside a function, the length of an array must be constant');
  const lengthVariable = local('', p.types.size, span);
  p.pending.push(declareWith(lengthVariable, convert(value, p.types.size)));
  return { length: undefined, lengthVariable };
}

function derive(p: Parser, type: Type, step: Step): Type {
  if (step.kind === 'pointer') return { ...p.types.pointerTo(type), ...step.qualifiers };
  if (step.kind === 'array') {
    if (type.kind === 'function' || !isComplete(type))
      throw new Fault(
        step.span,
        `an array cannot have elements of the ${type.kind === 'function' ? 'function' : 'incomplete'} type ${describe(type)}`,
      );
    return checkSize({ kind: 'array', element: type, ...step.length }, step.span);
  }
  if (type.kind === 'function' || type.kind === 'array')
    throw new Fault(step.span, `a function cannot return ${describe(type)}`);
  const { variables, isVariadic } = step.list;
  const parameters = variables?.map((variable) => unqualified(variable.type));
  return { kind: 'function', result: type, parameters, isVariadic };
}

export function checkSize(type: Type, span: Span): Type {
  if (sizeOf(type) <= MAX_OBJECT_SIZE) return type;
  throw new Refusal(span, `a type of more than ${formatNumber(MAX_OBJECT_SIZE)} bytes`);
}

function parseParameters(p: Parser): ParameterList {
  const scope: Scope = { outer: p.scope };
  const prelude: Statement[] = [];
  const list = p.inScope(() => p.collecting(prelude, () => parseParameterItems(p)), scope);
  p.expect(')');
  return { variables: undefined, names: [], isVariadic: false, ...list, scope, prelude };
}

function parseParameterItems(p: Parser): Partial<ParameterList> {
  if (p.at(')')) return {};
  if (p.token.kind === 'name' && !p.isTypedef(p.token) && [',', ')'].includes(p.peek().text)) {
    const names = [p.next()];
    while (p.accept(',')) names.push(p.expectName());
    return { names };
  }
  const variables: Variable[] = [];
  do {
    if (variables.length && p.accept('...')) return { variables, isVariadic: true };
    const span = p.token;
    if (!startsSpecifiers(p))
      throw span.kind === 'name' || isAtUnknownType(p) ? unknownName(p, span, true) : p.expected('a parameter');
    const declarator = parseDeclarator(p, p.grammar.specifiers(p), 'either');
    if (p.at(';')) throw new Refusal(p.token, 'a forward declaration of a parameter');
    if (declarator.type.kind === 'void' && !declarator.name && !variables.length && p.at(')')) break;
    variables.push(declareParameter(p, declarator, span));
  } while (p.accept(','));
  return { variables };
}

export function declareParameter(p: Parser, { name, type, lastStep }: Declarator, start: Span): Variable {
  const span = name ?? start;
  if (type.kind === 'void') throw new Fault(span, "a parameter cannot have the type 'void'");
  const pointer =
    type.kind === 'array' ? p.types.pointerTo(type.element) : type.kind === 'function' && p.types.pointerTo(type);
  const adjusted = pointer ? qualified(pointer, lastStep?.kind === 'array' ? lastStep.qualifiers : {}) : type;
  const variable = local(name?.text ?? '', adjusted, span);
  if (name) bindOnce(p, name, { kind: 'object', variable, span });
  return variable;
}
