// Text that would mean something in a page, a graph, a module, C++, assembly, a rule or a terminal stays text there.
import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
// @ts-expect-error The package has a CommonJS build, but declares its types only as an ES module's.
import { instance } from '@viz-js/viz';
import { compile, loops, run as runC } from '../../src';
import { loadGenerated } from '../../src/driver/load-modules';
import { fitsInRule } from '../../src/emit/depfile';
import { render } from '../../src/lsp/features/hover';
import { workspace } from '../support/cli';
import { machineOf } from '../support/compile';

/** Without a slash, and without what parts a list of names. */
const NAME = '<script>"\'`${x}{{y}}&amp;\\N\x1b[2J\x9b\u2028??=#\\';
const TEXT = `${NAME} */ </script><!-- -->]]> \n#error out\n\`\`\`\n\\`;
const FILE = `${NAME}\n.abort\n#error out\n`;

const string = (text: string) => `"${text.replace(/["\\]/g, '\\$&')}"`;
const unit = NAME.replace('\u2028', '');

const description = (latency: number) => `(define_automaton ${string(unit)})
(define_query_cpu_unit ${string(unit)} ${string(unit)})
(define_attr "type" "a,b" (const_string "a"))
(define_insn_reservation ${string(`r${unit}`)} ${latency} (eq_attr "type" "a") ${string(`${unit}*${latency}`)})
(define_insn ${string(TEXT)} [(set (match_operand:SI 0 "register_operand" "=r") (const_int ${latency}))] ${string(TEXT)} ${string(TEXT)})
(define_insn "plain" [(set (match_operand:SI 0 "register_operand" "=r") (const_int 0))] "" "zero %0")
(automata_option "v")
`;

const [MD, ASSEMBLY] = [`${FILE}.md`, `${FILE}.s`];
const { path, run } = workspace({
  [MD]: description(2),
  'old.md': description(3),
  [ASSEMBLY]: `f:\nzero r1 # ${NAME} </td>\nzero r2\n`,
  [`${FILE}.c`]: 'int main(int n) { switch (n) { case 1: return 4; case 7: return 2; } }',
});
const read = (name: string) => readFileSync(path(name), 'utf8');
const CONTROL = /[^\P{Cc}\n\t]/u;

function output(...args: string[]) {
  const { status, stdout, stderr } = run(...args);
  expect([status, stderr]).toEqual([args[0] === 'diff' ? 1 : 0, expect.not.stringMatching(CONTROL)]);
  expect(stdout).not.toMatch(CONTROL);
  return stdout;
}

const scriptsIn = (page: string) => page.match(/<script(?! type="text\/plain")/g) ?? [];

const drawn = async (dot: string): Promise<string> => (await instance()).renderString(dot, { format: 'svg' });
const NAME_IN_SVG = '{{y}}&amp;amp;\\N';

test('in modules', () => {
  expect(output('generate', MD, '-o', 'modules', '--stats')).toContain('<script>');
  const { insns, automata } = loadGenerated(path('modules'));
  expect(insns[1]).toMatchObject({ name: TEXT, output: { template: expect.stringContaining('*/ </script>') } });
  expect(automata.reservations[0].name).toBe(`r${unit}`);
  for (const name of readdirSync(path('modules')))
    expect(read(`modules/${name}`)).not.toMatch(/<\/script|[^\P{Cc}\n\t]/u);
});

test('in the report and its graphs', async () => {
  output('report', MD, '-o', 'report.html', '--dot', 'graphs');
  expect(scriptsIn(read('report.html'))).toHaveLength(1);
  const [graph] = readdirSync(path('graphs'));
  expect(await drawn(read(`graphs/${graph}`))).toContain(NAME_IN_SVG);
});

test('in the timeline and its page', () => {
  expect(output('schedule', ASSEMBLY, '--target', MD, '--html', 'page.html')).toContain('zero r1');
  expect(read('page.html')).toContain('&lt;script&gt;');
  expect(scriptsIn(read('page.html'))).toHaveLength(1);
  expect(read('page.html')).not.toMatch(CONTROL);
});

test('in a difference and in warnings', () => {
  expect(output('diff', 'old.md', MD)).toContain('<script>');
  output('check', MD);
});

test('in a hover', () => {
  expect(render([{ code: TEXT }], true)).toBe(`\`\`\`\`text\n${TEXT}\n\`\`\`\``);
});

test('in the C++', () => {
  const source = output('genautomata', MD);
  expect(source).toContain('<script>\\042');
  expect(source).not.toMatch(/^#error out|\?\?=|[^\n\t -~]/m);
});

test('a rule for make refuses the names that it cannot hold', () => {
  expect([MD, 'a;b', 'lib(member)', '~/a.md', '.PHONY', '(old)/a.md', '~a.md'].filter(fitsInRule)).toEqual([
    '(old)/a.md',
    '~a.md',
  ]);
});

(spawnSync('make', ['--version']).error ? test.skip : test)('in a rule for make', () => {
  const names = ['$(error out) #.md', 'a b:%.md', 'x=y.md', '*?.md', 'include', 'end&'];
  const { folder, run } = workspace({
    ...Object.fromEntries(names.map((name) => [name, ''])),
    'main.md': names.map((name) => `(include "${name}")`).join('\n'),
    Makefile: 'out/insns.ts:\n\t@echo stale\ninclude rule.d\n',
  });
  const { status, stderr } = run('generate', 'main.md', '-o', 'out', '--depfile', 'rule.d');
  expect([status, stderr]).toEqual([0, '']);
  const make = (...flags: string[]) => spawnSync('make', ['-s', ...flags], { cwd: folder, encoding: 'utf8' });
  expect(make()).toMatchObject({ stdout: '', stderr: '' });
  for (const name of names) expect([name, make('-W', name).stdout]).toEqual([name, 'stale\n']);
});

describe('from C', () => {
  const SOURCE = `char text[] = ${JSON.stringify(TEXT.replace(CONTROL, ''))};
int a[64];
int main(int n) {
  for (int i = 0; i < 64; i++) a[i /* ${NAME} </body> */ + 0] = i /* </body>
  </OpenScop> */;
  switch (n) { case 1: return a[text[0]]; case 7: return 2; }
}
`;
  const options = { path: `${FILE}*/.c` };
  const ESCAPED_LINE = /^\s*(\.abort|#error out)|[^\P{Cc}\n\t]/mu;

  test('in assembly and the plans of switches', async () => {
    const machine = await machineOf('rv64');
    const { assembly, dump } = compile(SOURCE, machine, { ...options, optimize: '2', dump: 'switch' });
    expect(dump).toContain('<script>');
    expect(assembly + dump).not.toMatch(ESCAPED_LINE);
    const graph = compile(SOURCE, machine, { ...options, dump: 'switch-graph' }).dump;
    expect(await drawn(graph)).toContain(NAME_IN_SVG);
  });

  test('in printed C, OpenScop, a profile and the report of loops', async () => {
    const machine = await machineOf('rv64');
    const { c, openScop, text } = loops(SOURCE, machine, { ...options, parallel: 2 });
    for (const printed of [c, openScop, text]) expect(printed).not.toMatch(ESCAPED_LINE);
    expect(runC(c, machine).status).toBe('<'.charCodeAt(0));
    const { profile } = runC(SOURCE, machine, { ...options, writeProfile: true });
    expect(compile(SOURCE, machine, { ...options, openScop, profile }).diagnostics).toEqual([]);
  });
});
