// rv64 with patterns taken away: the description alone decides what is emitted.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile, loadTarget, run } from '../../src';
import { failureOf } from '../support/compile';

const ROOT = join(__dirname, '../..');
const program = (name: string) => readFileSync(join(__dirname, 'programs', name), 'utf8');

function rv64With(edit: (text: string) => string) {
  return loadTarget(join(ROOT, 'md/rv64/rv64.md'), { jobs: 1, readFile: (path) => edit(readFileSync(path, 'utf8')) });
}

/** Makes the condition of each form whose name matches false. */
const without = (names: RegExp) => (text: string) =>
  text.replace(/^\(define_(?:insn|expand) "([^"]*)"\n.*?\n {2}""/gms, (form, name) =>
    names.test(name) ? `${form.slice(0, -2)}"0"` : form,
  );

test('a missing mode is widened', async () => {
  const machine = await rv64With((text) =>
    without(/^\*.*si3_extended$/)(text).replace(
      /^\(define_insn "(add|sub|mul|<name>|<code>)<mode>3"\n.*?\n {2}""/gms,
      (form) => (form.includes(':INT') ? `${form.slice(0, -2)}"<MODE>mode == DImode"` : form),
    ),
  );
  const source = program('arithmetic.c');
  expect(compile(source, machine).assembly).not.toMatch(/\t(add|mul|div|rem|sra|srl|sll)i?u?w\t|\tcall\t__/);
  for (const optimize of ['0', '2'] as const) expect(failureOf(run(source, machine, { optimize }))).toBe('');
});

test('a missing operation calls libgcc', async () => {
  const machine = await rv64With((text) =>
    without(/^\*?(mul|div)|^\*<code>si3_extended|^extendsfdf2|<(INT|FLOAT):mode>2$|^cstore<mode>4/)(text).replace(
      '(define_code_iterator division [div udiv mod umod])',
      '(define_code_iterator division [(div "0") (udiv "0") (mod "0") (umod "0")])',
    ),
  );
  const called = new Set<string>();
  for (const name of ['arithmetic.c', 'floats.c']) {
    for (const [, callee] of compile(program(name), machine).assembly.matchAll(/\tcall\t(__\w+)/g)) called.add(callee);
    for (const optimize of ['0', '2'] as const) expect(failureOf(run(program(name), machine, { optimize }))).toBe('');
  }
  const some = [
    '__muldi3',
    '__divdi3',
    '__umoddi3',
    '__muldf3',
    '__ltdf2',
    '__extendsfdf2',
    '__fixunsdfdi',
    '__floatunsidf',
  ];
  expect([...called]).toEqual(expect.arrayContaining(some));
});

test('a constant that no move takes is built from its parts', async () => {
  const machine = await rv64With((text) =>
    text.replaceAll('"r,I,M,N,n,s,', '"r,I,I,I,I,s,').replaceAll('"r,I,M,n,', '"r,I,I,I,'),
  );
  for (const name of ['arithmetic.c', 'aggregates.c']) {
    expect(compile(program(name), machine).assembly).not.toMatch(/\tli\t\w+,-?\d{6}/);
    for (const optimize of ['0', '2'] as const) expect(failureOf(run(program(name), machine, { optimize }))).toBe('');
  }
});

test('what nothing can stand in for is refused by name and place', async () => {
  const machine = await rv64With(without(/^indirect_jump$/));
  const { diagnostics } = compile('void f(void *p) {\n  goto *p;\nl: f(&&l);\n}', machine);
  expect(diagnostics).toMatchObject([{ line: 2, message: expect.stringContaining("lacks a pattern 'indirect_jump'") }]);
});
