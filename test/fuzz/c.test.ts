// The smallest form of each kind of fault that fuzzing has found in C and in what steers its compilation.
import { compile, loadTarget, loops, type CompileOptions, type Machine } from '../../src';
import { repeated } from '../support/times';

let machine: Machine;
beforeAll(async () => void (machine = await loadTarget('aarch64')));

const messagesOf = (source: string, options: CompileOptions = {}) =>
  compile(source, machine, { path: 'a.i', ...options }).diagnostics.map(({ line, message }) => `${line}: ${message}`);

test.each([
  [
    'typedef int t0;',
    (at: number) => `typedef t${at} *t${at + 1};`,
    '302: this type is nested more than 300 levels deep',
  ],
  [
    'struct s0 { int a; };',
    (at: number) => `struct s${at + 1} { struct s${at} a; };`,
    '302: this type is nested more than 300 levels deep',
  ],
  [
    'typedef int t0;',
    (at: number) => `typedef int (*t${at + 1})(t${at}, t${at});`,
    '16: without its typedefs, this type has more than 100,000 parts',
  ],
])('a type that grows through its definitions is refused where it passes the limit: %#', (first, link, message) => {
  expect(messagesOf(`${first}\n${repeated(310, (at) => `${link(at)}\n`)}`)[0]).toBe(message);
});

test('a record that holds another twice, sixty times over, is printed', () => {
  const records = `struct s0 {}; ${repeated(60, (at) => `struct s${at + 1} { struct s${at} a, b; };`)}`;
  const source = `${records} struct top { int n; struct s60 rest; }; int f(void) { struct top v = { 7 }; return v.n; }`;
  expect(loops(source, machine, { path: 'a.i' }).c).toMatch(/struct top v = \{.*7/);
});

test('a value is spilled beyond 16 GB of locals', () => {
  const source = `void use(char *);
    long f(long n) {
      char cells[1L << 34];
      use(cells);
      asm("" ::: ${repeated(10, (at) => `"x${19 + at}", `)}"memory");
      use(cells);
      return n;
    }`;
  expect(messagesOf(source, { optimize: '2' })).toEqual([]);
});
