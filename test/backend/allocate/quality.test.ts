import { compileC } from '../../support/compile';

async function linesOf(source: string) {
  const { assembly } = await compileC(source, 'rv64', '2');
  return assembly.split('\n').filter((line) => /^\t[a-z]/.test(line));
}
const countOf = (lines: string[], pattern: RegExp) => lines.filter((line) => pattern.test(line)).length;

test('the arms of a switch leave their results where the index arrived, with no copy or frame', async () => {
  const arms = ['y + 1', 'x * y', 'y - x', 'y << 3', 'x ^ y', 'y * y'].map(
    (value, at) => `case ${at * 50}: return ${value};`,
  );
  const lines = await linesOf(`int f(int x, int y) { switch (x) { ${arms.join(' ')} default: return 9; } }`);
  expect(countOf(lines, /\bmv\b|\bsp\b/)).toBe(0);
});

test('a value is saved around a rare call, and not in the prologue', async () => {
  const lines = await linesOf('void g(void); long f(long a, long b) { if (__builtin_expect(b, 0)) g(); return a; }');
  expect(countOf(lines, /\bs\d+\b/)).toBe(0);
});

test('a value that lives through the calls of a loop is in a call-saved register', async () => {
  const lines = await linesOf('long g(long); long f(long n) { long s = 0; while (n--) s += g(n); return s; }');
  expect(countOf(lines, /\b[sl]d\t[at]\d/)).toBe(0);
});

test('a constant is made again, and not spilled', async () => {
  const clobbers = Array.from({ length: 27 }, (_, at) => `"x${at + 5}"`).join();
  const lines = await linesOf(
    `void f(long *p) { for (;;) { asm volatile("" :: "r"(12345L)); asm volatile("" ::: ${clobbers}); } }`,
  );
  expect(countOf(lines, /\bli\t.*12345/)).toBeGreaterThan(0);
  expect(countOf(lines, /\bld\t/)).toBe(0);
});

test('two loops that each need most registers each get them', async () => {
  const names = (prefix: string) => Array.from({ length: 18 }, (_, at) => `${prefix}${at}`);
  const loads = [...names('a'), ...names('b')].map((name, at) => `long ${name} = p[${at}];`).join(' ');
  const loop = (prefix: string) =>
    `for (int i = 0; i < n; i++) { long t = p[i]; ${names(prefix)
      .map((name) => `t = (t ^ ${name}) * t;`)
      .join(' ')} p[i] = t; }`;
  const lines = await linesOf(`void f(long *p, int n) { ${loads} do { ${loop('a')} ${loop('b')} } while (*p); }`);
  const bodies = lines
    .join('\n')
    .split(/^\t(?:b|j).*$/m)
    .filter((part) => part.includes('xor'));
  expect(bodies.length).toBeGreaterThanOrEqual(2);
  for (const body of bodies) expect(body.slice(body.indexOf('xor'))).not.toContain('(sp)');
});
