// <math.h>, for `double` and `float`. The transcendental functions are the host's, and may differ in the last place.
import { bitsOf } from '../../backend/ir/values';
import * as floats from '../floats';
import { bitLength } from '../../common/integers';
import { int, real, type Functions, type LibraryFunction } from './call';
import type { Runtime } from './runtime';

/** Beyond this, scaling any number gives zero or infinity. */
const MAX_SCALE = 2200;

const FROM_HOST = [
  ...['sqrt', 'cbrt', 'floor', 'ceil', 'trunc', 'exp', 'expm1', 'log', 'log2', 'log10', 'log1p'],
  ...['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh'],
] as const;

const UNARY: Readonly<Record<string, (x: number) => number>> = {
  ...Object.fromEntries(FROM_HOST.map((name) => [name, (x: number) => Math[name](x)])),
  exp2: (x) => 2 ** x,
  round: floats.roundAwayFromZero,
  rint: floats.roundToEven,
  nearbyint: floats.roundToEven,
};

const BINARY: Readonly<Record<string, (x: number, y: number) => number>> = {
  // JavaScript makes these cases NaN.
  pow: (x, y) => (x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y),
  atan2: Math.atan2,
  hypot: Math.hypot,
  fmod: (x, y) => x % y,
  fmin: floats.minimum,
  fmax: floats.maximum,
  fdim: (x, y) => (x <= y ? 0 : x - y),
};

const isOrdinary = (x: number): boolean => x !== 0 && Number.isFinite(x);

function scaled(x: number, power: number, mode: string): number {
  if (!isOrdinary(x)) return x;
  const { mantissa, exponent } = floats.decompose(x);
  return floats.compose(mantissa, exponent + Math.max(-MAX_SCALE, Math.min(power, MAX_SCALE)), mode);
}

function functionsIn({ memory, processor }: Runtime, mode: string): Functions {
  const bits = bitsOf(mode);
  const { wordMode } = processor.machine;
  const toInteger =
    (result: string, round: (x: number) => number): LibraryFunction =>
    (call) => ({ mode: result, bits: floats.integerOfReal(round(call.real(mode)), bitsOf(result), true) });
  const ldexp: LibraryFunction = (call) => real(scaled(call.real(mode), call.int(), mode), mode);
  const isnan: LibraryFunction = (call) => int(Number.isNaN(call.real(mode)));
  const isinf: LibraryFunction = (call) => {
    const x = call.real(mode);
    return int(Math.abs(x) === Infinity ? Math.sign(x) : 0);
  };
  const functions: Record<string, LibraryFunction> = {
    fabs: (call) => ({ mode, bits: floats.withSignOf(call.bits(mode), 0n, bits) }),
    copysign: (call) => ({ mode, bits: floats.withSignOf(call.bits(mode), call.bits(mode), bits) }),
    fma: (call) => real(floats.fusedMultiplyAdd(call.real(mode), call.real(mode), call.real(mode), mode), mode),
    lrint: toInteger(wordMode, floats.roundToEven),
    llrint: toInteger('DI', floats.roundToEven),
    lround: toInteger(wordMode, floats.roundAwayFromZero),
    llround: toInteger('DI', floats.roundAwayFromZero),
    ldexp,
    scalbn: ldexp,
    isnan,
    __isnan: isnan,
    isinf,
    __isinf: isinf,
    frexp(call) {
      const x = call.real(mode);
      const parts = isOrdinary(x) ? floats.decompose(Math.abs(x)) : undefined;
      const power = parts ? bitLength(parts.mantissa) + parts.exponent : 0;
      memory.store(call.word(), 4, BigInt(power));
      return real(scaled(x, -power, mode), mode);
    },
    modf(call) {
      const x = call.real(mode);
      memory.store(call.word(), bits / 8, floats.bitsOfReal(Math.trunc(x), mode));
      return real(Math.abs(x) === Infinity ? 1 / x : x % 1, mode);
    },
  };
  for (const [name, of] of Object.entries(UNARY)) functions[name] = (call) => real(of(call.real(mode)), mode);
  for (const [name, of] of Object.entries(BINARY))
    functions[name] = (call) => real(of(call.real(mode), call.real(mode)), mode);
  return functions;
}

export const mathFunctions = (runtime: Runtime): Functions => ({
  ...functionsIn(runtime, 'DF'),
  ...Object.fromEntries(Object.entries(functionsIn(runtime, 'SF')).map(([name, body]) => [`${name}f`, body])),
});
