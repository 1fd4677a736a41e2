import { instance } from '@viz-js/viz';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dotFileNames } from '../../src/report/graph';
import { workspace } from '../support/cli';
import { MARKUP, ODD_NAMES, TWO_CORES, reportOf } from './samples';

const ENTITIES = { lt: '<', gt: '>', amp: '&', quot: '"' };

test('copies are grouped under their form, and each is expanded', async () => {
  const { block } = await reportOf(TWO_CORES);
  const [add, divide, nop] = block('forms');
  expect(add).toMatchObject({ name: 'add<mode>3', directive: 'define_insn', place: 'main.md:5' });
  expect(add.source).toBe(TWO_CORES.split('\n').slice(4, 12).join('\n'));
  expect(add.copies.map((copy) => copy.slice(0, 3))).toEqual([
    [1, 'addsi3', 'WORD=SI'],
    [2, 'adddi3', 'WORD=DI'],
  ]);
  expect([divide.name, nop.directive]).toEqual(['*divide', 'define_expand']);
  expect(block('expansions-1')[1]).toMatchObject({
    pattern: [
      '(set (match_operand:DI 0 "register_operand" "=r,r")',
      '     (plus:DI (match_operand:DI 1 "register_operand" "r,r")',
      '              (match_operand:DI 2 "general_operand" "r,m")))',
    ].join('\n'),
    condition: 'HAS_ADD',
    templates: ['sumx %0,%1,%2', 'fetchx %0,%1,%2'],
    attributes: [['type', ['alu', 'load']]],
  });
});

test('a graph has the states and arcs of its automaton, unless it has too many', async () => {
  const { block, graphs } = await reportOf(TWO_CORES, 3);
  expect(block('drawings')).toMatchObject([
    { states: [{ holds: 'nothing' }, { holds: 'pipe*2' }, { holds: 'pipe' }], classes: [{ reservations: [0] }] },
    expect.stringContaining('more than 3 states'),
  ]);
  expect([...graphs.keys()]).toEqual(['one.dot']);
  expect(graphs.get('one.dot').match(/\d -> .*/g)).toEqual([
    '0 -> 1 [label="a"];',
    '0 -> 0 [style=dashed];',
    '1 -> 2 [style=dashed];',
    '2 -> 0 [style=dashed];',
  ]);
});

test('names stay text in the page and in Graphviz', async () => {
  const name = String.raw`q\"];evil\\N`;
  const extra = `(define_insn_reservation "${name}" 1 (const_int 1) "constructor*2")`;
  const { page, graphs, block } = await reportOf(ODD_NAMES + extra, 40);
  expect(page).not.toContain('onerror');
  const graphviz = await instance();
  const [first, second] = [...graphs.values()].map((dot) =>
    Array.from(graphviz.renderString(dot, { format: 'svg' }).matchAll(/>([^<]*)<\/text>/g), ([, text]) =>
      text.replace(/&(#?)(\w+);/g, (_, isCode, entity) => (isCode ? String.fromCharCode(entity) : ENTITIES[entity])),
    ),
  );
  expect(first).toContain(`b: ${block('pipeline').reservations[2].name}`);
  expect(second).toContain(`a: ${MARKUP.slice(0, 57)}...`);
});

test('the names of .dot files are safe and distinct', () =>
  expect(dotFileNames(['', '../up', 'Fpu', 'fpu', 'a/b', 'a:b'])).toEqual(
    ['automaton', '___up', 'Fpu', 'fpu.3', 'a_b', 'a_b.5'].map((stem) => `${stem}.dot`),
  ));

describe('the command', () => {
  test('gives the same bytes from any folder', () => {
    const files = { 'port/main.md': '(include "more/cores.md")', 'port/more/cores.md': TWO_CORES };
    const [here, there] = [workspace(files), workspace(files)];
    expect(here.run('report', 'port/main.md', '-o', 'out/r.html', '--dot', 'graphs')).toMatchObject({
      status: 0,
      stdout: '',
      stderr: '',
    });
    expect(readdirSync(here.path('graphs'))).toEqual(['one.dot', 'two.dot']);
    const { stdout } = there.run('report', there.path('port/main.md'), '-o', '-', '-j', '1');
    expect(stdout).toBe(readFileSync(here.path('out/r.html'), 'utf8'));
  });

  test.each(
    [
      ['-o', 'main.md'],
      ['-o', './one.dot'],
      ['-o', 'r.html', '--dot', '.'],
      ['-o', 'graphs/two.dot', '--dot', 'graphs'],
    ].map((flags) => [flags]),
  )('overwrites no input and no other output: %j', (flags) => {
    const { run, folder, path } = workspace({ 'main.md': '(include "one.dot")', 'one.dot': TWO_CORES });
    expect(run('report', 'main.md', ...flags)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('would overwrite'),
    });
    expect(readdirSync(folder)).toEqual(['main.md', 'one.dot']);
    expect(readFileSync(path('one.dot'), 'utf8')).toBe(TWO_CORES);
  });

  test('writes nothing for a faulty description', () => {
    const { run, path } = workspace({ 'main.md': TWO_CORES.replace('pipe*2', 'pip') });
    const { status, stderr } = run('report', 'main.md', '-o', 'r.html', '--dot', 'graphs');
    expect([status, existsSync(path('r.html')), existsSync(path('graphs'))]).toEqual([1, false, false]);
    expect(stderr).toMatch(/^main\.md:18:\d+: error: /m);
  });
});
