// The built-in functions whose arguments are plain values.
import { Fault } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { Token } from '../read/token';
import type { Expression } from '../tree';
import { sizeOf, type Type } from '../types';
import { store } from './assignments';
import { type BasicTypes, BOOL, DOUBLE, FLOAT, INT, VOID } from './basic-types';
import { absolute, BIT_COUNTS, copySign, FLOAT_COMPARISONS, FLOAT_TESTS, Formula, swapBytes } from './bit-tricks';
import { checkArgumentCount } from './calls';
import { commonType, convertForStore, promote } from './conversions';
import { Refusal, refuseType, typeFault } from './faults';
import { hasFormat, infinityBits, numberOfBits, quietNanBits } from './floats';
import { convert } from './fold';
import { afterEffectsOf, integer, notPlace, sequence } from './nodes';
import { dereference } from './operators';
import { checked, type CheckedOperator } from './overflow';
import type { Symbols } from './symbols';
import { describe, isArithmetic, isBool } from './type-rules';

interface BuiltinCall {
  readonly name: Token;
  readonly values: readonly Expression[];
  readonly types: BasicTypes;
  readonly symbols: Symbols;
}

interface Builtin {
  readonly arity: number;
  readonly isVariadic?: boolean;
  readonly expand: (call: BuiltinCall) => Expression;
}

/** GCC's default for `__builtin_expect`. */
const LIKELY = 0.9;

type TypeOf = (call: BuiltinCall) => Type;

/** One whose arguments are converted to one type, and saved. */
const formula = (
  arity: number,
  typeOf: TypeOf,
  build: (f: Formula, ...values: Expression[]) => Expression,
): Builtin => ({
  arity,
  expand: (call) => {
    const f = new Formula(call.name, call.types);
    const type = typeOf(call);
    return notPlace(
      f.finish(build(f, ...call.values.map((value) => f.save(convertForStore(value, type, call.types))))),
    );
  },
});

const named =
  (name: string): TypeOf =>
  ({ types }) =>
    types.named(name);

const longDouble: TypeOf = ({ name, types }) => {
  if (!hasFormat(types.longDouble.size)) throw refuseType(name, types.longDouble);
  return types.longDouble;
};

const commonFloat: TypeOf = ({ name, values, types }) => {
  const [a, b = a] = values.map(({ type }) => type);
  const type = isArithmetic(a) && isArithmetic(b) && commonType(a, b, types);
  if (type && type.kind === 'float') return type;
  throw typeFault(name, `${quote(name.text)} needs a floating-point argument, not ${describe(a)}`, a, b);
};

function expect({ name, values, types }: BuiltinCall): Expression {
  const type = types.named('long');
  const [operand, expected] = values.slice(0, 2).map((value) => convertForStore(value, type, types));
  const given = values.length > 2 ? convertForStore(values[2], DOUBLE, types) : undefined;
  const probability = !given ? LIKELY : given.kind === 'float' ? numberOfBits(given.bits, DOUBLE.size) : NaN;
  if (!(probability >= 0 && probability <= 1))
    throw new Fault(values[2].span, 'a probability must be a constant from 0 to 1');
  if (operand.kind === 'integer' || expected.kind !== 'integer') return afterEffectsOf([expected], notPlace(operand));
  return { kind: 'expect', operand, expected: expected.value, probability, type, span: name };
}

function nan({ name, values: [payload], symbols }: BuiltinCall, type: Type): Expression {
  const units = payload.kind === 'address' ? symbols.entityOf(payload.place)?.units : undefined;
  const text = units && units.length < 20 ? String.fromCharCode(...units.slice(0, -1)) : '?';
  if (!/^(?:0?|0x[\da-f]+|[1-9]\d*)$/i.test(text))
    throw new Refusal(payload.span, `this argument of ${quote(name.text)}`);
  const quiet = quietNanBits(sizeOf(type));
  return { kind: 'float', bits: quiet | (BigInt(text) % (quiet & -quiet)), type, span: name };
}

function classify({ name, values: [{ type }] }: BuiltinCall): Expression {
  if (type.kind === 'opaque' && type.name !== 'long double') throw typeFault(name, '', type);
  if (type.kind === 'record') return integer(type.layout.keyword === 'struct' ? 12 : 13, INT, name);
  return integer(type.kind === 'void' ? 0 : type.kind === 'integer' ? 1 : type.kind === 'pointer' ? 5 : 8, INT, name);
}

function floatClass(call: BuiltinCall): Expression {
  const { name, values, types } = call;
  const f = new Formula(name, types);
  const x = f.save(convert(values[5], commonFloat({ ...call, values: [values[5]] })));
  const [nan, infinite, normal, subnormal, zero] = values.map((value) => convertForStore(value, INT, types));
  const { isnan, isinf, isnormal } = FLOAT_TESTS;
  const finite = f.choose(isnormal(f, x), normal, f.choose(x, subnormal, zero));
  return f.finish(f.choose(isnan(f, x), nan, f.choose(isinf(f, x), infinite, finite)));
}

/** The form that ends in `_p` has a value of the result's type, and the others a pointer to the result. */
const overflow = (operator: CheckedOperator, stores: boolean, typeOf?: TypeOf): Builtin => ({
  arity: 3,
  expand: (call) => {
    const { name, values, types } = call;
    const f = new Formula(name, types);
    const given = typeOf?.(call);
    const [left, right] = values
      .slice(0, 2)
      .map((value) => f.save(given ? convertForStore(value, given, types) : value));
    const third = f.save(given ? convertForStore(values[2], types.pointerTo(given), types) : values[2]);
    const place = stores ? dereference(third, name) : undefined;
    const { type } = place ?? third;
    if (left.type.kind !== 'integer' || right.type.kind !== 'integer' || type.kind !== 'integer' || isBool(type))
      throw typeFault(name, `${quote(name.text)} works only on integers`, left.type, right.type, type);
    const { wrapped, overflows } = checked(f, operator, [left, right], type);
    return f.finish(afterEffectsOf(place ? [store(place, wrapped, name, types)] : [], convert(overflows, BOOL)));
  },
});

const CHECKED_OPERATORS = Object.entries<CheckedOperator>({ add: '+', sub: '-', mul: '*' });
const SUFFIXED_INTEGERS = Object.entries({ '': 'int', l: 'long', ll: 'long long' });
const SUFFIXED_FLOATS = Object.entries<TypeOf>({
  '': () => DOUBLE,
  f: () => FLOAT,
  l: longDouble,
});

type Row = [string, Builtin];

/** By the name after `__builtin_`. */
export const BUILTINS = new Map<string, Builtin>([
  ['expect', { arity: 2, expand: expect }],
  ['expect_with_probability', { arity: 3, expand: expect }],
  ['unreachable', { arity: 0, expand: ({ name }) => ({ kind: 'unreachable', type: VOID, span: name }) }],
  ['classify_type', { arity: 1, expand: classify }],
  ['fpclassify', { arity: 6, expand: floatClass }],
  [
    'alloca',
    {
      arity: 1,
      expand: ({ name, values, types }) => {
        const size = convertForStore(values[0], types.size, types);
        return { kind: 'alloca', size, type: types.pointerTo(VOID), span: name };
      },
    },
  ],
  [
    'prefetch',
    { arity: 1, isVariadic: true, expand: ({ name, values }) => afterEffectsOf(values, sequence([], undefined, name)) },
  ],
  [
    'assume_aligned',
    {
      arity: 2,
      isVariadic: true,
      expand: ({ values: [pointer, ...others], types }) =>
        afterEffectsOf(others, notPlace(convertForStore(pointer, types.pointerTo(VOID), types))),
    },
  ],
  ...SUFFIXED_INTEGERS.flatMap(([suffix, type]): Row[] => [
    [`${suffix}abs`, formula(1, named(type), absolute)],
    ...Object.entries(BIT_COUNTS).map(([name, build]): Row => [
      name + suffix,
      formula(1, named(`unsigned ${type}`), build),
    ]),
  ]),
  ...CHECKED_OPERATORS.flatMap(([name, operator]): Row[] => [
    [`${name}_overflow`, overflow(operator, true)],
    [`${name}_overflow_p`, overflow(operator, false)],
    ...SUFFIXED_INTEGERS.flatMap(([suffix, type]): Row[] => [
      [`s${name}${suffix}_overflow`, overflow(operator, true, named(type))],
      [`u${name}${suffix}_overflow`, overflow(operator, true, named(`unsigned ${type}`))],
    ]),
  ]),
  ['imaxabs', formula(1, ({ types }) => types.ofSize(8, true), absolute)],
  ...[2, 4, 8].map((size): Row => [
    `bswap${size * 8}`,
    formula(
      1,
      ({ types }) => types.ofSize(size, false),
      (f, x) => convert(swapBytes(f, promote(x, f.types), size), x.type),
    ),
  ]),
  ...SUFFIXED_FLOATS.flatMap(([suffix, typeOf]): Row[] => {
    const infinity: Builtin = {
      arity: 0,
      expand: (call) => ({
        kind: 'float',
        bits: infinityBits(sizeOf(typeOf(call))),
        type: typeOf(call),
        span: call.name,
      }),
    };
    return [
      [`inf${suffix}`, infinity],
      [`huge_val${suffix}`, infinity],
      [`nan${suffix}`, { arity: 1, expand: (call) => nan(call, typeOf(call)) }],
    ];
  }),
  ...SUFFIXED_FLOATS.slice(0, 2).flatMap(([suffix, typeOf]): Row[] => [
    [`fabs${suffix}`, formula(1, typeOf, absolute)],
    [`copysign${suffix}`, formula(2, typeOf, copySign)],
  ]),
  ...Object.entries(FLOAT_TESTS).map(([name, build]): Row => [name, formula(1, commonFloat, build)]),
  ...['signbit', 'isnan', 'isinf'].map((name): Row => [`${name}f`, formula(1, () => FLOAT, FLOAT_TESTS[name])]),
  ...Object.entries(FLOAT_COMPARISONS).map(([name, build]): Row => [name, formula(2, commonFloat, build)]),
]);

export function expandBuiltin({ arity, isVariadic = false, expand }: Builtin, call: BuiltinCall): Expression {
  checkArgumentCount(quote(call.name.text), call.values.length, arity, isVariadic, call.name);
  return expand(call);
}
