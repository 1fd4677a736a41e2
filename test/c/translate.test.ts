import fc from 'fast-check';
import type { Statement, Switch } from '../../src/c/tree';
import { failureOf, runC } from '../support/compile';
import { repeated } from '../support/times';
import { filesIn, messagesOf, read } from './support';

function statementsOf(text: string): readonly Statement[] {
  const { body } = read(text).unit.functions[0];
  return body.kind === 'block' ? body.statements : [];
}

function bytesOf(text: string) {
  const [{ size, items }] = read(text).unit.data;
  const all = Buffer.alloc(size);
  for (const item of items) if (item.kind === 'bytes') all.set(item.bytes, item.offset);
  return all;
}

test('cases are sorted, and cut to the type of the index before promotion', () => {
  const [statement] = statementsOf(
    'void f(signed char c) { switch (c) { case 100 ... 200: case 300: case -999 ... 0:; } }',
  );
  expect((statement as Switch).cases.map(({ low, high }) => [low, high])).toEqual([
    [-128n, 0n],
    [100n, 127n],
  ]);
});

test('a unit keeps only what can be reached', () => {
  const { unit } =
    read(`static int a(void) { return 1; } static int b(void) { return a(); } inline int c(void) { return 2; }
    static int lost(void) { return *"gone"; } static int d __attribute__((used)); int (*e[])(void) = {b, c};`);
  const kept = [...unit.functions, ...unit.data].map(({ symbol }) => `${symbol.linkage} ${symbol.name}`);
  expect(kept).toEqual(['internal a', 'internal b', 'internal c', 'internal d', 'external e']);
});

test('only an operand of asm that needs memory has its address taken', () => {
  const [definition] = read('void f(int a, int b, int c) { asm("" : "=m"(a), "+r"(b) : "rm"(c)); }').unit.functions;
  expect(definition.parameters.map(({ isAddressTaken }) => isAddressTaken)).toEqual([true, false, false]);
});

test('the data model decides the sign of char, the size of long and the alignment of unnamed bit-fields', () => {
  const text = `_Static_assert('\\377' < 0, ""); _Static_assert(-1L > 0u, "");
    _Static_assert(sizeof(struct { char a; int : 1; }) == 4, "");`;
  expect(messagesOf(text, { charIsSigned: true, pointerSize: 4, unnamedBitFieldsAlign: true })).toEqual([]);
  expect(messagesOf(text)).toHaveLength(3);
});

test('a decimal literal is the nearest double, and a double converts to the nearest float', () => {
  const literals = fc.tuple(fc.bigInt(0n, 10n ** 25n), fc.integer({ min: -350, max: 310 }));
  fc.assert(
    fc.property(literals, ([digits, exponent]) => {
      const literal = `${digits}e${exponent}`;
      const bytes = bytesOf(`struct { double d; float f; } both = {${literal}, ${digits}e${exponent % 70}};`);
      expect(bytes.readDoubleLE(0)).toBe(Number(literal));
      expect(bytes.readFloatLE(8)).toBe(Math.fround(Number(`${digits}e${exponent % 70}`)));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('the overflow built-ins agree with exact arithmetic', () => {
  const types = [
    ['signed char', 8, true],
    ['unsigned', 32, false],
    ['long', 64, true],
    ['unsigned long', 64, false],
  ] as const;
  const typed = fc
    .tuple(fc.constantFrom(...types), fc.bigInt(-(2n ** 63n), 2n ** 63n))
    .map(([[name, bits, isSigned], raw]) => {
      const wrap = (value: bigint) => (isSigned ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value));
      return { wrap, value: wrap(raw), text: `(${name})${BigInt.asUintN(64, raw)}u` };
    });
  fc.assert(
    fc.property(typed, typed, typed, (a, b, result) => {
      const exact = { add: a.value + b.value, sub: a.value - b.value, mul: a.value * b.value };
      const calls = Object.keys(exact).map(
        (name) => `__builtin_${name}_overflow_p(${a.text}, ${b.text}, ${result.text})`,
      );
      const expected = Object.values(exact).map((value) => Number(result.wrap(value) !== value));
      expect([...bytesOf(`char answers[] = {${calls.join()}};`)]).toEqual(expected);
    }),
    { seed: 1, numRuns: 200 },
  );
});

describe('line markers', () => {
  const placesOf = (text: string, originals: Record<string, string>) =>
    read(text, {}, originals).diagnostics.map(({ file, line, column }) => `${file}:${line}:${column}`);

  test('lead to the column in the original, within a macro and after one', () => {
    const original = '\nint a = TWICE(  one) ;  /* b */  int b =   two;\n';
    expect(placesOf('# 2 "user.c"\nint a = ((one) + (one)) ; int b = two;\n', { 'user.c': original })).toEqual([
      'user.c:2:17',
      'user.c:2:44',
    ]);
  });

  test('give the path and line of a file that cannot be read', () => {
    expect(placesOf('# 40 "lost \\"x\\".h" 1 3\n\nint a = b;\n', {})).toEqual(['lost "x".h:41:9']);
  });
});

describe('large input', () => {
  test.each([
    ['parentheses', `int a = ${'('.repeat(20_000)}1${')'.repeat(20_000)};`],
    ['blocks', `void f(void) ${'{'.repeat(20_000)}${'}'.repeat(20_000)}`],
    ['prefixes', `int a = ${'!'.repeat(20_000)}1;`],
    ['declarators', `int ${'('.repeat(20_000)}a${')'.repeat(20_000)};`],
    ['pointers', `int ${'*'.repeat(20_000)}a;`],
    ['braces', `int a = ${'{'.repeat(20_000)}1${'}'.repeat(20_000)};`],
    ['structs', `${'struct { '.repeat(2000)}int a;${'} a;'.repeat(2000)}`],
    ['typeof', `${'typeof('.repeat(20_000)}int${')'.repeat(20_000)} a;`],
    ['assignments', `void f(int a) { ${'a = '.repeat(20_000)}1; }`],
    ['arrows', `struct s { struct s *n; }; void *f(struct s *p) { return p${'->n'.repeat(20_000)}; }`],
  ])('deeply nested %s are a located error', (_, text) => {
    expect(messagesOf(text)).toEqual([expect.stringContaining('nested more than')]);
  });

  test.each([
    ['else if', `${repeated(1600, (index) => `if (x == ${index}) x = ${1234 - index}; else `)} x = 1;`],
    ['additions', `x = -x${' + x - x'.repeat(1000)} + 1234;`],
    ['commas', `${'x++, '.repeat(2000)} x -= 3234;`],
    ['choices', `x = ${repeated(1400, (index) => `x == ${index} ? ${1234 - index} : `)} 1;`],
    ['cases', `switch (x) ${repeated(2000, (index) => `case ${index}: `)} x = 0;`],
  ])('a long run of %s compiles and runs', async (_, body) => {
    expect(
      failureOf(await runC(`int start = 1234; int main(void) { int x = start; ${body} return x; }`, 'rv64', '0')),
    ).toBe('');
  });
});

test('mutated programs never crash the reader, and each message has a place in the text', () => {
  const samples = [...filesIn('programs'), ...filesIn('cases')].map(
    ([, text]) => text.match(/\s+|\w+|"[^"\n]*"|./g) ?? [],
  );
  const edit = fc.tuple(fc.nat(), fc.nat(), fc.constantFrom('drop', 'replace', 'insert', 'cut'));
  fc.assert(
    fc.property(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 4 }), (sample, edits) => {
      const tokens = [...sample];
      for (const [place, source, kind] of edits) {
        const removed = { drop: 1, replace: 1, insert: 0, cut: source % 40 }[kind];
        tokens.splice(place % sample.length, removed, kind === 'drop' ? '' : ` ${sample[source % sample.length]} `);
      }
      const text = tokens.join('');
      for (const { line, sourceLine } of read(text).diagnostics) expect(sourceLine).toBe(text.split('\n')[line - 1]);
    }),
    { seed: 1, numRuns: 250 },
  );
});

test('an extern gnu_inline body gives way to the external definition', () => {
  const { unit, diagnostics } = read(`int real(void) __asm__("wraps");
    extern inline __attribute__((gnu_inline)) int plain(void) { return 1; }
    extern inline __attribute__((gnu_inline, always_inline)) int packs(int n, ...) { return __builtin_va_arg_pack(); }
    extern inline __attribute__((gnu_inline, always_inline)) int wraps(void) { return real(); }
    extern inline __attribute__((gnu_inline, always_inline)) int alone(void) { return 2; }
    int f(void) { return plain() + packs(1) + wraps() + alone(); }`);
  expect(diagnostics).toEqual([]);
  expect(unit.functions.map(({ symbol }) => symbol.name)).toEqual(['alone', 'f']);
});

test('only a word that can start a declaration is suggested for a type', () => {
  expect(read('foo x;').diagnostics.map(({ message }) => message)).toEqual(["unknown type 'foo'"]);
});
