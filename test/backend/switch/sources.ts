import { compileC } from '../../support/compile';

export const sequence = (count: number, step = 1, first = 0) =>
  Array.from({ length: count }, (_, place) => first + place * step);

export const casesOf = (values: readonly number[], bodyOf: (value: number, place: number) => string) =>
  values.map((value, place) => `case ${value}: ${bodyOf(value, place)}`).join('\n');

export const functionOf = (
  cases: string,
  type = 'int',
  index = 'x',
) => `const char *text; double real; volatile int port;
__attribute__((noinline)) int g(int x) { return x * 3 + 1; }
__attribute__((noinline)) int f(${type} x) { switch (${index}) { ${cases} } return 0; }`;

export async function planOf(source: string, target = 'rv64', level: '0' | '2' | 's' = '2') {
  const { dump, diagnostics } = await compileC(source, target, level, { dump: 'switch' });
  expect(diagnostics).toEqual([]);
  return dump.split('\ndigraph')[0];
}
