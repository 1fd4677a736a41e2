// Seeded C in two files, of which one calls the other. Each side checks every value that it receives, at its widest.
import fc from 'fast-check';

const INTEGERS = ['_Bool', 'char', 'signed char', 'unsigned char', 'short', 'unsigned short', 'int', 'unsigned'];
const WIDE = ['long', 'unsigned long', 'void *'];
const FLOATS = ['float', 'double'];
const MAX_PARAMETERS = 28;

interface Value {
  type: string;
  seed: bigint;
}

interface Signature {
  result: Value;
  parameters: Value[];
  /** How many come before a `...`, if there is one. */
  named: number | null;
  isIndirect: boolean;
}

const valueAmong = (types: string[]): fc.Arbitrary<Value> =>
  fc.record({ type: fc.constantFrom(...types), seed: fc.bigInt(1n - 2n ** 63n, 2n ** 63n - 1n) });
const anyValue = fc.oneof(valueAmong([...INTEGERS, ...WIDE]), valueAmong(FLOATS));
const listOf = (value: fc.Arbitrary<Value>) => fc.array(value, { maxLength: MAX_PARAMETERS, size: 'max' });

const signature: fc.Arbitrary<Signature> = fc.record({
  result: anyValue,
  // The second kind runs out of floating-point registers while integer ones are left.
  parameters: fc.oneof(listOf(anyValue), listOf(fc.oneof(anyValue, valueAmong(FLOATS), valueAmong(FLOATS)))),
  named: fc.option(fc.integer({ min: 1, max: 12 }), { freq: 2 }),
  isIndirect: fc.boolean(),
});

const promoted = (type: string) =>
  type === 'float' ? 'double' : /int|unsigned$|long|\*|double/.test(type) ? type : 'int';
const widest = (type: string) => (FLOATS.includes(type) ? 'double' : 'long');
/** Made at run time from a full word, so that whoever passes it must narrow it. */
const made = ({ type, seed }: Value) => `(${type})opaque(${seed}L)`;
const check = (received: string, value: Value, number: number) =>
  `  if ((${widest(value.type)})${received} != (${widest(value.type)})${made(value)}) fail(${number});`;

const PRELUDE = `int printf(const char *, ...);
void exit(int);
static void fail(int number) { printf("f%d\\n", number); exit(1); }
static volatile long cell;
static long opaque(long value) { cell = value; return cell; }
`;

function sidesOf({ result, parameters, named, isIndirect }: Signature, number: number) {
  const count = Math.min(named ?? Infinity, parameters.length);
  const isVariadic = count < parameters.length;
  const declared = parameters
    .slice(0, count)
    .map(({ type }, index) => `${isVariadic && index === count - 1 ? promoted(type) : type} p${index}`);
  const head = `${result.type} f${number}(${[...declared, ...(isVariadic ? ['...'] : [])].join(', ') || 'void'})`;
  const callee = [
    `${head} {`,
    isVariadic ? `  __builtin_va_list rest;\n  __builtin_va_start(rest, p${count - 1});` : '',
    ...parameters.map((value, index) =>
      check(index < count ? `p${index}` : `__builtin_va_arg(rest, ${promoted(value.type)})`, value, number),
    ),
    `  return ${made(result)};\n}`,
  ];
  const caller = [
    `${head};`,
    `static void call${number}(void) {`,
    isIndirect ? `  ${head.replace(`f${number}`, '(*volatile pointer)')} = f${number};` : '',
    check(`${isIndirect ? 'pointer' : `f${number}`}(${parameters.map(made).join(', ')})`, result, number),
    '}',
  ];
  return { callee: callee.join('\n'), caller: caller.join('\n') };
}

/** A failing program prints the name of the function at fault. */
export function callingProgram(
  seed: number,
  count: number,
  hasVariadics: boolean,
): { callers: string; callees: string } {
  const sides = fc
    .sample(fc.noBias(signature), { seed, numRuns: count })
    .map((one, number) => sidesOf(hasVariadics ? one : { ...one, named: null }, number));
  // Values that live across every call, in the registers that a callee must keep.
  const main = `int main(void) {
  long a = opaque(1), b = opaque(2), c = opaque(3), d = opaque(4);
  double x = opaque(5), y = opaque(6);
${sides.map((_, number) => `  call${number}();`).join('\n')}
  return a != 1 || b != 2 || c != 3 || d != 4 || x != 5 || y != 6;
}\n`;
  return {
    callers: [PRELUDE, ...sides.map(({ caller }) => caller), main].join('\n'),
    callees: [PRELUDE, ...sides.map(({ callee }) => callee), ''].join('\n'),
  };
}
