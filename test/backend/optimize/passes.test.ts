import { compileC } from '../../support/compile';

/** Those of `f`, with `:` for each label within it. */
async function mnemonicsOf(source: string, target: string) {
  const { assembly } = await compileC(`int g, h(int); volatile int port; ${source}`, target);
  const lines = assembly.slice(assembly.indexOf('\nf:') + 3, assembly.indexOf('.size\tf')).split('\n');
  return lines.flatMap((line) => (line.endsWith(':') ? ':' : (/^\t([a-z.]+)/.exec(line)?.[1] ?? [])));
}

const sorted = (mnemonics: string[]) => mnemonics.filter((one) => one !== ':').toSorted();

test.each([
  ['constants settle a branch', 'rv64', 'int f(int x) { int k = 3; if (k * 2 > 5) return k; return h(x); }', 'li ret'],
  ['dead values go', 'rv64', 'int f(int x) { int y = x * x; y = y / 3; return x; }', 'ret'],
  ['a product is shared', 'rv64', 'long f(long a, long b) { return (a * b) ^ (a * b + 1); }', 'mul addi xor ret'],
  ['a load takes what was stored', 'rv64', 'long f(long x, long *p) { p[0] = x; p[1] = 0; return p[0]; }', 'sd sd ret'],
  ['volatile loads all stay', 'aarch64', 'int f(void) { port; return port - port; }', 'adrp ldr ldr ldr sub ret'],
  ['a repeated test goes', 'rv64', 'void f(long a, long b) { if (a < b && a >= b) h(1); }', 'ret'],
  ['an extension is absorbed', 'rv64', 'int f(int *p, int x) { return (*p ^ x) + 1; }', 'lw xor addiw ret'],
  ['an index goes into the address', 'aarch64', 'int f(int *p, int i) { return p[i]; }', 'ldr ret'],
  ['a product and a sum combine', 'aarch64', 'long f(long a, long b, long c) { return c - a * b; }', 'msub ret'],
  ['a bit is tested in the branch', 'aarch64', 'void f(int x, int *p) { if (x >> 5 & 1) *p = 0; }', 'tbz str ret'],
  ['a factor becomes a shift', 'aarch64', 'long f(long x) { return x * 9; }', 'add ret'],
  [
    'an unreachable side needs no test',
    'rv64',
    'int f(int x) { if (x > 3) __builtin_unreachable(); return x; }',
    'ret',
  ],
])('%s', async (_, target, source, expected) => {
  expect(sorted(await mnemonicsOf(source, target))).toEqual(sorted(expected.split(' ')));
});

test('a loop keeps only its work, a pointer and one branch', async () => {
  const source =
    'int f(int *a, int n, int k) { int s = 0; for (int i = 0; i < n; i++) s += a[i] ^ (k * 12345); return s; }';
  const mnemonics = await mnemonicsOf(source, 'rv64');
  const body = mnemonics.slice(mnemonics.indexOf(':'), mnemonics.indexOf('bne'));
  expect(sorted(body)).toEqual(['addi', 'addw', 'lw', 'xor']);
});

test('a flag is not tested where it is known', async () => {
  const source = 'int f(int x) { int ok; if (x) { g = 1; ok = 1; } else ok = 0; if (ok) return h(1); return 2; }';
  expect((await mnemonicsOf(source, 'rv64')).filter((one) => one.startsWith('b'))).toHaveLength(1);
});

test('two branches share a comparison', async () => {
  const source = 'int f(int a, int b) { if (a == b) return h(1); if (a < b) return h(2); return 3; }';
  expect((await mnemonicsOf(source, 'aarch64')).filter((one) => one === 'cmp')).toHaveLength(1);
});
