// The switches whose dispatch is counted: each shape with each kind of body.
import { Dice } from '../../test/support/dice';

/** Each arm has one or more cases, each a value or a range. */
type Arm = readonly (readonly [low: bigint, high: bigint])[];

export interface Shape {
  name: string;
  type: string;
  arms: readonly Arm[];
  /** The arm that `__builtin_expect` names, which then gets nine calls in ten. */
  hot?: number;
}

const SEED = 1;
const single = (values: readonly (number | bigint)[]): Arm[] => values.map((value) => [[BigInt(value), BigInt(value)]]);
const run = (first: number, count: number): number[] => Array.from({ length: count }, (_, place) => first + place);
const characters = (text: string): Arm =>
  [...text.matchAll(/(.)(?:-(.))?/gs)].map(([, low, high = low]) => [
    BigInt(low.charCodeAt(0)),
    BigInt(high.charCodeAt(0)),
  ]);

function makeShapes(): Shape[] {
  const dice = new Dice(SEED);
  const scattered = (count: number, stride: number, first = 0): number[] => {
    let value = first;
    return run(0, count).map(() => (value += 1 + dice.below(stride)));
  };
  const groups = (count: number, size: number): number[] =>
    scattered(count, 5000).flatMap((first, group) => run(first + group * size, size));
  return [
    { name: 'dense, 6', type: 'int', arms: single(run(0, 6)) },
    { name: 'dense, 16 from 1', type: 'unsigned', arms: single(run(1, 16)) },
    { name: 'dense, 64 about 0', type: 'long', arms: single(run(-20, 64)) },
    { name: 'dense, 200 of a byte', type: 'unsigned char', arms: single(run(0, 200)) },
    { name: 'dense, 40 with holes', type: 'int', arms: single(scattered(40, 3, 100)) },
    { name: 'sparse, 4', type: 'int', arms: single([1, 10, 100, 1000]) },
    { name: 'sparse, 12', type: 'short', arms: single(scattered(12, 300)) },
    { name: 'sparse, 50', type: 'int', arms: single(scattered(50, 4000, -50_000)) },
    { name: 'sparse, 300', type: 'unsigned', arms: single(scattered(300, 10_000_000)) },
    {
      name: 'sparse, 20 of 64 bits',
      type: 'long',
      arms: single(scattered(20, 1000).map((value) => BigInt(value) * 0x1_2345_6789_abcdn)),
    },
    { name: 'clustered, 3 of 8', type: 'int', arms: single(groups(3, 8)) },
    { name: 'clustered, 10 of 12', type: 'int', arms: single(groups(10, 12)) },
    { name: 'clustered, 16 and 5 strays', type: 'int', arms: single([-1, ...run(10, 16), ...scattered(4, 900, 300)]) },
    {
      name: 'clustered, 10 ranges',
      type: 'int',
      arms: run(0, 10).map((place) => [[BigInt(place * 200), BigInt(place * 200 + 99)]]),
    },
    { name: 'clustered, 2 sets', type: 'int', arms: ['aeiou', 'jqxz'].map(characters) },
    {
      name: 'clustered, a lexer',
      type: 'unsigned char',
      arms: [' \t\n\r', 'a-zA-Z_', '0-9', '+*/%', '([{', ')]}', '"', ';', '<=>'].map(characters),
    },
    { name: 'skewed, dense 32', type: 'int', arms: single(run(0, 32)), hot: 11 },
    { name: 'skewed, sparse 30', type: 'int', arms: single(scattered(30, 500)), hot: 23 },
    { name: 'skewed, 4 clusters of 8', type: 'int', arms: single(groups(4, 8)), hot: 5 },
  ];
}

export const SHAPES = makeShapes();

/** From a seeded number and the arm's place. */
export const BODIES: Readonly<Record<string, (number: number, place: number) => string>> = {
  arithmetic: (number, place) =>
    `return ${[`y + ${number}`, `y ^ ${number}`, `(y << 2) - ${number}`, `y | ${number}`][place % 4]};`,
  stores: (number) => `stored = y + ${number}; break;`,
  calls: (number, place) => `return callee${place % 4}(y + ${number});`,
  constants: (number) => `return ${number};`,
};

/** The bounds of every case, and one value outside the cases for every ten of those. */
function inputsOf({ arms, hot }: Shape): bigint[] {
  const cases = arms.flat();
  const hits = cases.flatMap(([low, high]) => (low === high ? [low] : [low, high]));
  const outside = cases
    .map(([, high]) => high + 1n)
    .filter((value) => !cases.some(([low, high]) => value >= low && value <= high));
  const count = Math.ceil(hits.length / 10);
  const all = [...hits, ...run(0, count).map((place) => outside[Math.floor(((place + 0.5) * outside.length) / count)])];
  return hot === undefined ? all : [...all, ...run(0, 9 * all.length).map(() => arms[hot][0][0])];
}

export interface Subject {
  name: string;
  shape: Shape;
  body: string;
  definition: string;
  inputs: readonly bigint[];
}

export function makeSubjects(): Subject[] {
  const dice = new Dice(SEED);
  return SHAPES.flatMap((shape, place) =>
    Object.entries(BODIES).map(([body, statementOf]) => {
      const { type, arms, hot } = shape;
      const name = `dispatch_${place}_${body}`;
      const lines = arms.map((arm, index) => {
        const labels = arm.map(([low, high]) => `case ${low}${low === high ? '' : ` ... ${high}`}:`);
        return `  ${labels.join(' ')} ${statementOf(1 + dice.below(2000), index)}\n`;
      });
      const index = hot === undefined ? 'x' : `__builtin_expect(x, ${arms[hot][0][0]})`;
      const definition = `int ${name}(${type} x, int y) {\n  switch (${index}) {\n${lines.join('')}  }\n  return 0;\n}\n`;
      return { name, shape, body, definition, inputs: inputsOf(shape) };
    }),
  );
}

export const subjectsSource = (subjects: readonly Subject[]): string =>
  `int stored;\nint callee0(int), callee1(int), callee2(int), callee3(int);\n${subjects.map(({ definition }) => definition).join('')}`;

/** Calls each subject on its inputs, and prints a checksum. */
export function driverSource(subjects: readonly Subject[]): string {
  const calls = subjects.map(
    ({ name, shape, inputs }) => `  {
    int ${name}(${shape.type}, int);
    static const long inputs[] = { ${inputs.join(', ')} };
    for (int i = 0; i < ${inputs.length}; i++) sum = sum * 31 + ${name}(inputs[i], i), sum += stored;
  }\n`,
  );
  const callees = run(0, 4).map((place) => `int callee${place}(int y) { return y * ${place + 2}; }\n`);
  return `int printf(const char *, ...);\nextern int stored;\n${callees.join('')}int main(void) {\n  unsigned long sum = 0;\n${calls.join('')}  printf("%lx\\n", sum);\n}\n`;
}
