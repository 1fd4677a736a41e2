// Seeded C programs of switches. Each prints a line for each switch: a checksum of its results at every bound.
import { Dice } from './dice';
import { times } from './times';

interface IndexType {
  name: string;
  least: bigint;
  greatest: bigint;
}

const signed = (name: string, bits: bigint) => ({
  name,
  least: -(1n << (bits - 1n)),
  greatest: (1n << (bits - 1n)) - 1n,
});
const unsigned = (name: string, bits: bigint) => ({ name, least: 0n, greatest: (1n << bits) - 1n });
const WIDE_TYPES = [signed('int', 32n), unsigned('unsigned', 32n), signed('long', 64n), unsigned('unsigned long', 64n)];
const TYPES: IndexType[] = [
  ...WIDE_TYPES,
  ...WIDE_TYPES,
  ...[signed('signed char', 8n), unsigned('unsigned char', 8n), unsigned('char', 8n), unsigned('_Bool', 1n)],
  ...[signed('short', 16n), unsigned('unsigned short', 16n), signed('long long', 64n), signed('enum wide', 32n)],
];

type Bounds = [low: bigint, high: bigint];

const PRELUDE = `int printf(const char *, ...);
enum wide { LEAST = -2147483647 - 1, GREATEST = 2147483647 };
long total; short small; struct { int first; unsigned char second; } pair;
__attribute__((noinline)) long mix(long a, long b) { return (unsigned long)a * 31 + b; }
`;

const literal = (value: bigint) => `${BigInt.asUintN(64, value)}UL`;
const ascending = ([left]: Bounds, [right]: Bounds) => (left < right ? -1 : left > right ? 1 : 0);

/** Some groups of cases, dense or sparse, often at zero, at the sign bit or at an end of the type. */
function randomBounds(dice: Dice, { least, greatest }: IndexType, startsAtZero: boolean): Bounds[] {
  const all: Bounds[] = [];
  for (let groups = dice.pick([0, 1, 1, 1, 1, 1, 2, 2, 3, 6]); groups > 0; groups--) {
    // Enough for a hash.
    const isHuge = dice.oneIn(100);
    const count = isHuge ? 1200 : 1 + dice.below(dice.pick([3, 6, 12, 12, 24, dice.oneIn(8) ? 150 : 8]));
    const stride = dice.pick(isHuge ? [50, 10_000] : [1, 1, 1, 2, 4, 12, 1000, 2 ** 28]);
    const hasRanges = !isHuge && dice.oneIn(3);
    const reach = BigInt(dice.below(count * Math.min(stride, 12) + 1));
    const anywhere = least + (BigInt.asUintN(64, dice.integer()) % (greatest - least + 1n));
    const anchors = [0n, BigInt(dice.below(70)), -reach, least, greatest - reach, greatest / 2n - reach, anywhere];
    let low = startsAtZero ? BigInt(dice.below(3)) : dice.pick(anchors);
    for (let made = 0; made < count; made++) {
      const high = low + BigInt(hasRanges && dice.oneIn(3) ? dice.below(3 * stride + 1) : 0);
      if (low >= least && low <= greatest) all.push([low, high > greatest ? greatest : high]);
      low = high + 1n + BigInt(dice.below(stride) + (dice.oneIn(10) ? 1 : 0));
    }
  }
  const disjoint: Bounds[] = [];
  for (const bounds of all.sort(ascending))
    if (disjoint.length === 0 || bounds[0] > disjoint.at(-1)[1]) disjoint.push(bounds);
  return disjoint;
}

/** Gives the statements of an arm, from the lowest value that leads to it. */
function randomStyle(dice: Dice): (low: bigint) => string {
  const [limit, step, first] = [dice.pick([2, 4, 16, 256, 70000]), dice.integer(), dice.integer()];
  const bias = dice.pick([0n, 0n, -3n, 1000n, dice.integer()]);
  const isWild = dice.oneIn(5);
  const number = () => literal(isWild ? dice.integer() : BigInt(dice.below(limit)) + bias);
  const leave = () => (dice.oneIn(12) ? '' : 'break;');
  const general = () =>
    dice.pick([`a = mix(a, ${number()});`, `a = a * 3 + ${number()};`, `total ^= ${number()};`, `b ^= x;`]) +
    dice.pick([' break;', ' break;', '', ` return a + ${number()};`]);
  return dice.pick<(low: bigint) => string>([
    general,
    general,
    general,
    general,
    () => `return ${number()};`,
    (low) => `return ${literal(low * step + first)};`,
    (low) => `b = ${literal(low * (step % 9n) + first)}; break;`,
    () => `a = ${number()}; b = ${number()}; c = ${number()}; ${leave()}`,
    () => `${dice.pick(['a', 'a', 'c', 'x'])} = ${number()}; ${leave()}`,
    () => `small = ${number()}; pair.second = ${number()}; *out = ${number()}; break;`,
    () => `real = ${dice.below(limit)}.25; single = -${dice.below(limit)}.5f; break;`,
    () => `text = ${dice.oneIn(8) ? '0' : `"${dice.below(900) + 100}" + ${dice.below(3)}`}; break;`,
    () => (dice.oneIn(8) ? general() : `c = ${number()}; break;`),
  ]);
}

/** With `asTests`, the same function is written with `if` and `goto`. */
function randomFunction(
  dice: Dice,
  name: string,
  asTests: boolean,
): { definition: string; values: bigint[]; type: string } {
  const type = dice.pick(TYPES);
  const mask = dice.oneIn(8) ? dice.pick([3, 7, 15, 63]) : undefined;
  const bounds = randomBounds(dice, type, mask !== undefined);
  const style = randomStyle(dice);
  const armCount = dice.pick([1, 2, 3, Infinity, Infinity, Infinity, Infinity]);
  const arms: Bounds[][] = [];
  bounds.forEach((one, place) => (arms[armCount === Infinity ? place : dice.below(armCount)] ??= []).push(one));
  const written = arms.filter(Boolean).map((labels) => ({ labels, body: style(labels[0][0]) }));
  const ending = dice.pick(['none', 'alike', 'alike', 'other', 'other', 'unreachable']);
  const isTotal = ending !== 'unreachable' || mask !== undefined;
  const otherwise = !isTotal ? '__builtin_unreachable();' : ending === 'alike' ? style(7n) : 'return mix(a, x);';
  const defaultPlace = dice.below(written.length + 1);
  if (!isTotal && defaultPlace > 0) written[defaultPlace - 1].body += ' break;';
  if (ending !== 'none') written.splice(defaultPlace, 0, { labels: [], body: otherwise });

  const core =
    mask === undefined
      ? dice.pick(['x', 'x', 'x', 'copy'])
      : dice.pick([`x & ${mask}`, `(unsigned)x % ${mask}`, `(unsigned)x >> 28`]);
  const hot =
    bounds.length > 0 && dice.oneIn(5) && type.greatest < 2n ** 63n ? dice.pick(bounds)[dice.below(2)] : undefined;
  const index = hot === undefined ? core : `__builtin_expect(${core}, ${literal(hot)})`;
  const bound = (value: bigint) => `(${type.name})${literal(value)}`;
  const caseOf = ([low, high]: Bounds) => `case ${bound(low)}${low === high ? '' : ` ... ${bound(high)}`}:`;
  // Under a mask the index has another type, whose values the cases must keep.
  const kept = written.map(({ labels, body }) => ({
    isDefault: labels.length === 0,
    labels: labels.filter(([low, high]) => mask === undefined || (low >= 0n && high < 2n ** 31n)),
    body,
  }));
  const tests = kept.flatMap(({ labels }, arm) =>
    labels.map(([low, high]) => `if ((${core}) >= ${bound(low)} && (${core}) <= ${bound(high)}) goto arm${arm};`),
  );
  const fallback = kept.findIndex(({ isDefault }) => isDefault);
  const lines = asTests
    ? [
        'do {',
        ...tests,
        fallback < 0 ? 'break;' : `goto arm${fallback};`,
        ...kept.map(({ body }, arm) => `arm${arm}: ${body}`),
        '} while (0);',
      ]
    : [
        `switch (${index}) {`,
        ...kept.map(
          ({ isDefault, labels, body }) => `${isDefault ? 'default:' : labels.map(caseOf).join(' ')} ${body}`,
        ),
        '}',
      ];
  const definition = `__attribute__((noinline)) long ${name}(${type.name} x, int *out) {
  ${dice.oneIn(2) ? 'volatile ' : ''}${type.name} copy = x;
  unsigned long a = ${dice.pick(['5', 'total'])}; int b = -2; signed char c = 9;
  double real = 1; float single = 2; const char *text = "none";
  ${lines.join('\n  ')}
  return a * 7 + b * 5UL + c * 3UL + x + (long)(real * 4) + (long)(single * 2) + (text ? *text : 1);
}`;
  const near = bounds.flatMap(([low, high]) =>
    isTotal ? [low - 1n, low, low + 1n, high - 1n, high, high + 1n] : [low, high],
  );
  const ends = [
    type.least,
    type.least + 1n,
    -1n,
    0n,
    type.greatest / 2n,
    type.greatest / 2n + 1n,
    type.greatest - 1n,
    type.greatest,
  ];
  // A value that differs from a case only in its upper half must not pass for it.
  const aliases = bounds.slice(0, 3).map(([low]) => low ^ (1n << 32n));
  const masked = mask === undefined ? [] : times(64, (low) => BigInt(low * 0x4000001));
  const values = [...new Set([...near, ...(isTotal ? [...ends, ...aliases, ...masked] : [])])];
  return {
    definition,
    type: type.name,
    values: values.filter((value) => value >= type.least && value <= type.greatest),
  };
}

export function randomSwitches(seed: number, count: number, asTests = false): string {
  const dice = new Dice(seed);
  const parts = times(count, (place) => {
    const { definition, values, type } = randomFunction(dice, `switch${place}`, asTests);
    return `${definition}
static void try${place}(void) {
  static const unsigned long values[] = { ${[...values, 0n].map(literal).join(', ')} };
  long sum = 0;
  for (int i = 0; i < ${values.length}; i++) {
    sum = mix(sum, switch${place}((${type})values[i], &pair.first));
    sum = mix(sum, total ^ small ^ pair.first ^ pair.second << 8);
  }
  printf("switch${place} %lx\\n", sum);
}
`;
  });
  return `${PRELUDE}${parts.join('')}int main(void) {\n${parts.map((_, place) => `  try${place}();\n`).join('')}  return 0;\n}\n`;
}
