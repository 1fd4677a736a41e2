// The values of expressions.
import type { Arithmetic, Call, Expression } from '../../c/tree';
import { isSigned, type Type } from '../../c/types';
import { isFloatMode } from '../../rtl/modes';
import { registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { call, type Argument } from '../emit/calls';
import { convertFloat, floatToInteger, integerToFloat } from '../emit/conversions';
import { binary, clearSign, extend, resize, unary } from '../emit/operations';
import { bytesOf, constant, isVolatile, lowPart } from '../ir/values';
import type { Context } from './context';
import { addressOf, assign, choose, inSequence, locationOf } from './places';
import { extensionOf, isValue, operationMode } from './storage';
import { truthOf } from './tests';
import { patternValue, pooled, vectorConstant } from './vectors';

const CODES: Readonly<Record<Arithmetic, readonly [signed: string, unsigned?: string]>> = {
  '+': ['plus'],
  '-': ['minus'],
  '*': ['mult'],
  '/': ['div', 'udiv'],
  '%': ['mod', 'umod'],
  '&': ['and'],
  '|': ['ior'],
  '^': ['xor'],
  '<<': ['ashift'],
  '>>': ['ashiftrt', 'lshiftrt'],
};

const isPlace = ({ kind }: Expression): boolean => kind === 'variable' || kind === 'dereference' || kind === 'member';

const isOldValue = (expression: Expression): boolean =>
  expression.kind === 'convert' ? isOldValue(expression.operand) : expression.kind === 'old value';

export function valueOf(context: Context, expression: Expression): Rtl {
  const { emitter, storage } = context;
  const { type, span } = expression;
  emitter.span = span;
  const mode = storage.modeOf(type);
  switch (expression.kind) {
    case 'integer':
      return constant(expression.value, mode);
    case 'float':
      return isFloatMode(mode) ? pooled(context, [expression.bits], mode) : constant(expression.bits, mode);
    case 'variable':
    case 'dereference':
    case 'member': {
      const location = locationOf(context, expression);
      emitter.span = span;
      return storage.read(location);
    }
    case 'address':
    case 'label address':
    case 'offset': {
      const address = addressOf(context, expression);
      return address.code === 'const_int' ? constant(address.fields[0] as bigint, mode) : emitter.force(address, mode);
    }
    case 'convert':
      return convert(context, expression.operand, type);
    case 'unary':
      if (expression.operator === '!') return truthOf(context, expression);
      if (expression.operator === 'abs') return clearSign(emitter, mode, valueOf(context, expression.operand));
      return unary(
        emitter,
        expression.operator === '-' ? 'neg' : 'not',
        operationMode(type),
        valueOf(context, expression.operand),
      );
    case 'arithmetic': {
      const [signed, unsigned = signed] = CODES[expression.operator];
      // No call may come between the reading and the writing of `x += f()`.
      const early = isOldValue(expression.left) ? undefined : valueOf(context, expression.left);
      const right = resize(emitter, valueOf(context, expression.right), storage.modeOf(expression.right.type), mode);
      const left = early ?? valueOf(context, expression.left);

      emitter.span = span;
      return binary(
        emitter,
        type.kind === 'float' || isSigned(type) ? signed : unsigned,
        operationMode(type),
        left,
        right,
      );
    }
    case 'compare':
    case 'logical':
      return truthOf(context, expression);
    case 'choice': {
      const result = storage.newTemporary(type);
      choose(context, expression, (arm) => storage.write(result, valueOf(context, arm)));
      return result;
    }
    case 'sequence':
      return inSequence(context, expression, () => valueOf(context, expression.value!));
    case 'assign':
      return assign(context, expression, true);
    case 'old value':
      return context.oldValue!();
    case 'call':
      return expandCall(context, expression, type)!;
    case 'expect':
      return valueOf(context, expression.operand);
    case 'alloca':
      return context.stack.allocateForever(valueOf(context, expression.size));
    case 'unreachable':
      emitter.goto(undefined);
      return emitter.func.newPseudo(mode);
    case 'vector':
      return vectorConstant(context, expression.elements, mode);
    case 'pattern':
      return patternValue(context, expression);
  }
}

export function evaluate(context: Context, expression: Expression): void {
  const { emitter } = context;
  emitter.span = expression.span;
  switch (expression.kind) {
    case 'convert':
      return evaluate(context, expression.operand);
    case 'choice':
      return choose(context, expression, (arm) => evaluate(context, arm));
    case 'sequence':
      return inSequence(context, expression, () => expression.value && evaluate(context, expression.value));
    case 'call':
      return void expandCall(context, expression, undefined);
    case 'unreachable':
      return emitter.goto(undefined);
    case 'assign':
      return void (isValue(expression.type) ? assign(context, expression, false) : locationOf(context, expression));
    default: {
      if (!isPlace(expression)) return void (isValue(expression.type) && valueOf(context, expression));
      const location = locationOf(context, expression);
      if (isVolatile(location) && location.mode !== 'BLK') context.storage.read(location);
    }
  }
}

function convert(context: Context, operand: Expression, to: Type): Rtl {
  const { emitter, storage } = context;
  const from = operand.type;
  const [fromMode, toMode] = [operationMode(from), operationMode(to)];
  const value = valueOf(context, operand);
  if (to.kind === 'vector') return lowPart(value, toMode);
  if (from.kind === 'float' && to.kind === 'float') return convertFloat(emitter, value, fromMode, toMode);
  if (from.kind === 'float') return floatToInteger(emitter, value, isSigned(to), fromMode, toMode);
  if (to.kind === 'float') return integerToFloat(emitter, value, isSigned(from), fromMode, toMode);
  if (bytesOf(toMode) <= bytesOf(fromMode)) return resize(emitter, value, fromMode, toMode);
  // Extending further costs nothing, and a comparison may need it.
  const wide = bytesOf(toMode) < bytesOf(storage.comparableMode) ? storage.comparableMode : toMode;
  return lowPart(extend(emitter, extensionOf(from), value, fromMode, wide), toMode);
}

function argumentOf(context: Context, expression: Expression, isVariadic: boolean): Argument {
  const { emitter, storage } = context;
  const { wordMode } = emitter.machine;
  const value = valueOf(context, expression);
  const mode = storage.modeOf(expression.type);
  const code = storage.passedExtension(expression.type);
  return code
    ? { value: extend(emitter, code, value, mode, wordMode), mode: wordMode, isVariadic }
    : { value, mode, isVariadic };
}

/** `type` is absent where the result is not wanted. */
function expandCall(context: Context, expression: Call & Expression, type: Type | undefined): Rtl | undefined {
  const { emitter, storage } = context;
  const { func, machine } = emitter;
  const { callee, namedCount } = expression;
  const address = addressOf(context, callee);
  const values = expression.arguments.map((argument, index) => argumentOf(context, argument, index >= namedCount));
  const mode = type && storage.modeOf(type);
  const code = type && storage.passedExtension(type);
  emitter.span = expression.span;
  const result = call(emitter, address, values, code ? machine.wordMode : mode);
  const named = callee.kind === 'address' && callee.place.kind === 'variable' ? callee.place.variable : undefined;
  if (named?.kind === 'global' && named.isNoReturn) emitter.goto(undefined);
  if (!code) return result;
  func.extensions.set(registerOf(result!), { code, from: mode! });
  return lowPart(result!, mode!);
}
