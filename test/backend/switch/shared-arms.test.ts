import { compileC, runC } from '../../support/compile';

const FAMILY = 1030;

type Arm = [code: (k: number) => string, result: (k: number, y: number) => number];

/** `pick` returns `y + 3 * z`, where `z` starts as 1. Only one detail keeps each family from its neighbour. */
const OPERATORS_AND_VARIABLES: Arm[] = [
  [(k) => `y += ${k}; break;`, (k, y) => y + k + 3],
  [(k) => `y -= ${k}; break;`, (k, y) => y - k + 3],
  [(k) => `z += ${k}; break;`, (k, y) => y + 3 * (1 + k)],
];
const TYPES_AND_EXITS: Arm[] = [
  [(k) => `{ y = (signed char)(y * ${k}); break; }`, (k, y) => (((y * k) << 24) >> 24) + 3],
  [(k) => `{ y = (unsigned char)(y * ${k}); break; }`, (k, y) => ((y * k) & 255) + 3],
  [(k) => `if (y > ${k}) return twice(y / ${k}); goto out;`, (k, y) => (y > k ? 2 * Math.trunc(y / k) : y)],
];

/** Before each of these stands a case of its own, which falls into it. */
const isFallenInto = (k: number) => k % 500 === 7;

function programOf(arms: Arm[], calls: number[]) {
  const cases = Array.from(
    { length: FAMILY * arms.length },
    (_, k) => `${isFallenInto(k) ? `case ${-k}: y++;` : ''} case ${k}: ${arms[k % arms.length][0](k)}`,
  );
  return `int printf(const char *, ...);
    int twice(int n) { return 2 * n; }
    int pick(int x, int y) {
      int z = 1;
      switch (x) { ${cases.join('\n')} default: y = -1; }
      y += 3 * z;
      out: return y;
    }
    int calls[] = { ${calls} };
    int main(void) { for (int i = 0; i < ${calls.length}; i++) printf("%d,", pick(calls[i], 1234)); }`;
}

test.each([
  ['rv64', OPERATORS_AND_VARIABLES],
  ['aarch64', TYPES_AND_EXITS],
])('shared arms compute what their own code would, on %s', async (target, arms) => {
  const ordinary = [0, 1, 2, 7, 506, 507, 1232, 1235, 3087, 3088, 3089];
  const resultOf = (k: number, y: number) => arms[k % arms.length][1](k, y);
  const { output } = await runC(programOf(arms, [...ordinary, -7, -507, -1007, -1, 3090]), target);
  const expected = [...ordinary.map((k) => resultOf(k, 1234)), ...[7, 507, 1007].map((k) => resultOf(k, 1235)), 2, 2];
  expect(output).toBe(`${expected},`);
});

test('a family has one body, and a lookup for its integers', async () => {
  const cases = Array.from({ length: FAMILY }, (_, k) => `case ${k}: return twice(y + ${k * k + 1}) + 1;`);
  const source = `int twice(int); int pick(int x, int y) { switch (x) { ${cases.join('\n')} } return 0; }`;
  const { assembly } = await compileC(source);
  expect(assembly.match(/call\s+twice/g)).toHaveLength(1);
  expect(assembly).not.toMatch(/jr\s/);
});
