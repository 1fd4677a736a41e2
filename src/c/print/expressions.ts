// Expressions. The tree has every conversion written out; those that C would make by itself are left to it.
import { INT } from '../meaning/basic-types';
import { calledSymbol } from '../meaning/calls';
import { promotedArgument, unqualified } from '../meaning/type-rules';
import type { Call, Expression } from '../tree';
import { sizeOf, type FunctionType, type Type } from '../types';
import { assignedValue, printAssignment } from './assignments';
import type { Context } from './context';
import { floatLiteral, integerLiteral } from './literals';
import { decaysTo, integerValue, printAddress, printDereference, printMember, printOffset } from './pointers';
import { LEVEL, atom, braced, cast, infix, listed, prefixed, suffixed, within, type Text } from './text';
import { isFloatToChar } from './types';

function printConversion(context: Context, operand: Expression, type: Type): Text {
  const from = operand.type;
  if (from.kind === 'pointer' && from.target.kind === 'array' && decaysTo(context, from.target, type))
    return printDereference(context, operand, from.target);
  const isPromotion = from.kind === 'integer' && from.size < INT.size && context.isSame(type, INT);
  if (isFloatToChar(from, type)) return cast('char', cast('int', context.expression(operand)));
  return context.converted(context.operand(operand), isPromotion ? INT : from, type);
}

/** Whether C, calling through this type, passes the arguments as the tree does. */
function fits(context: Context, declared: Type, call: Call & Expression): boolean {
  if (declared.kind !== 'function' || !context.isSame(declared.result, call.type)) return false;
  const { parameters, isVariadic } = declared;
  const types = call.arguments.map(({ type }) => type);
  if (!parameters)
    return call.namedCount === types.length && types.every((type) => context.isSame(type, promotedArgument(type)));
  if (parameters.length !== call.namedCount || (!isVariadic && parameters.length !== types.length)) return false;
  return parameters.every((type, index) =>
    type.kind === 'pointer' ? types[index].kind === 'pointer' : context.isSame(type, types[index]),
  );
}

function printCall(context: Context, call: Call & Expression): Text {
  const { callee, namedCount, type } = call;
  const symbol = calledSymbol(callee);
  const named = symbol?.type.kind === 'function' ? context.unit.globals.of(symbol) : undefined;
  const declared = named?.type ?? (callee.type.kind === 'pointer' ? callee.type.target : callee.type);
  const pointer = named ? atom(named.name) : context.expression(callee);
  const parameters = call.arguments.slice(0, namedCount).map((argument) => argument.type);
  const actual: FunctionType = {
    kind: 'function',
    result: type,
    parameters,
    isVariadic: namedCount < call.arguments.length,
  };
  const target = fits(context, declared, call)
    ? pointer
    : cast(context.spell(context.unit.basics.pointerTo(actual)), pointer);
  return suffixed(target, `(${listed(call.arguments.map((argument) => context.expression(argument)))})`);
}

function printSequence(context: Context, { first, value }: Expression & { kind: 'sequence' }): Text {
  const last = (): Text => (value ? context.expression(value) : cast('void', atom('0')));
  const effects = first.flatMap((statement) => (statement.kind === 'expression' ? [statement.expression] : []));
  if (first.length === 0) return last();
  if (effects.length === first.length)
    return { text: listed([...effects.map((effect) => printEffect(context, effect)), last()]), level: LEVEL.comma };
  return context.inScope(() => atom(`(${braced([...context.statements(first), `${last().text};`])})`));
}

/** A constant beside an operand of its own type takes that type without a suffix. */
function printOperands(context: Context, left: Expression, operator: string, right: Expression): Text {
  const isSmall = ({ kind, type }: Expression): boolean => kind === 'integer' && type.kind === 'integer';
  const isShift = operator === '<<' || operator === '>>';
  const first = isSmall(left) && !isSmall(right) && !isShift ? integerValue(context, left) : context.expression(left);
  return infix(first, operator, isSmall(right) ? integerValue(context, right) : context.expression(right));
}

/** A difference with a constant that is negative, or that is huge and unsigned, reads better as a sum. */
function withSmallerConstant(operator: string, right: Expression): [string, Expression] {
  if (operator !== '-' || right.kind !== 'integer' || right.type.kind !== 'integer' || right.type.precision)
    return [operator, right];
  const bits = 8 * right.type.size;
  const opposite = BigInt.asIntN(bits, -right.value);
  return opposite > 0n ? ['+', { ...right, value: opposite }] : [operator, right];
}

/** Of an expression whose value is not used. */
export const printEffect = (context: Context, expression: Expression): Text =>
  expression.kind === 'assign' ? printAssignment(context, expression, false) : context.expression(expression);

export function printExpression(context: Context, expression: Expression): Text {
  const { type } = expression;
  const print = (part: Expression): Text => printExpression(context, part);
  switch (expression.kind) {
    case 'variable':
      return context.variable(expression.variable, type);
    case 'dereference':
      return printDereference(context, expression.pointer, type);
    case 'member':
      return printMember(context, expression);
    case 'integer':
      if (type.kind === 'integer') return integerLiteral(expression.value, type);
      return cast(context.spell(unqualified(type)), atom(expression.value ? `${expression.value}UL` : '0'));
    case 'float':
      return floatLiteral(expression.bits, type.kind === 'float' ? type.size : 8);
    case 'address':
      return printAddress(context, expression.place, type);
    case 'label address':
      return prefixed('&&', atom(context.nameOfLabel(expression.label)));
    case 'convert':
      return printConversion(context, expression.operand, type);
    case 'unary':
      if (expression.operator !== 'abs') return prefixed(expression.operator, print(expression.operand));
      return atom(`__builtin_fabs${sizeOf(type) === 4 ? 'f' : ''}(${listed([print(expression.operand)])})`);
    case 'arithmetic':
    case 'compare':
    case 'logical':
      return printOperands(context, expression.left, ...withSmallerConstant(expression.operator, expression.right));
    case 'offset':
      return printOffset(context, expression);
    case 'choice': {
      const [test, yes] = [expression.test, expression.yes].map((part) => within(LEVEL.choice + 1, print(part)));
      return { text: `${test} ? ${yes} : ${within(LEVEL.choice, print(expression.no))}`, level: LEVEL.choice };
    }
    case 'sequence':
      return printSequence(context, expression);
    case 'assign':
      return printAssignment(context, expression, true);
    case 'old value':
      return context.old!;
    case 'call':
      return printCall(context, expression);
    case 'expect': {
      const { operand, expected, probability } = expression;
      const hint = `__builtin_expect_with_probability(${listed([print(operand)])}, ${expected}, ${probability})`;
      return context.converted(atom(hint), context.unit.basics.named('long'), type);
    }
    case 'alloca':
      return cast(context.spell(type), atom(`__builtin_alloca(${listed([assignedValue(context, expression.size)])})`));
    case 'unreachable':
      return atom('__builtin_unreachable()');
    default:
      throw new TypeError('vectors cannot be printed');
  }
}
