import { check } from '../../src';
import { workspace } from '../support/cli';
import { diagnosticsOf } from '../support/describe';

const PORT = `
(define_constants [(IN_C 1) (CORE_BIG 2) (IN_SIBLING 3) (ALSO_DEFINED 4) (IN_PROSE 5)])
(define_attr "speed" "slow,fast" (const_string "slow"))
(define_mode_iterator WIDE [SI DI])
(define_insn "*a" [(use (match_operand 0 "in_c_operand"))] "" "a")`;

async function subjectsOf(files: Record<string, string>, options = {}) {
  const found = await check([workspace(files).path('port.md')], { jobs: 1, ...options });
  return found.map(({ message }) => /'(.*?)'/.exec(message)![1]);
}

test("the port's other files may use and define names", async () => {
  expect(await subjectsOf({ 'port.md': PORT })).toHaveLength(8);
  const files = {
    'port.md': PORT,
    'port.cc': 'bool in_c_operand (rtx op) { return get_attr_speed (op) == IN_C; }',
    'cores.def': '#define CORE(name) CORE_ ## name',
    'joined.md': '(define_insn "*b" [(reg:WIDE IN_SIBLING)] "" "b")',
    'another.md': '(define_constants [(ALSO_DEFINED 4)])\n(define_insn "*c" [(reg ALSO_DEFINED)] "" "c")',
    'README.md': 'IN_PROSE',
    'folder.h/file': '',
  };
  expect(await subjectsOf(files)).toEqual(['ALSO_DEFINED', 'IN_PROSE']);
});

test('a folder for includes that is not there', async () => {
  const { path } = workspace({ 'there/a.md': '' });
  const includeDirs = [path('there'), 'not-there'];
  expect(await subjectsOf({ 'port.md': '' }, { includeDirs })).toEqual(['not-there']);
});

test('a comment covers the file that its include brings in, and one for a file covers no other', async () => {
  const faulty = (name: string) => `(define_insn "*a" [(${name} (pc))] "" "%1")\n`;
  const found = await diagnosticsOf({
    'main.md': `;; machgen: disable missing-operand\n(include "a.md")\n(include "b.md")\n${faulty('abs')}`,
    'a.md': faulty('neg'),
    'b.md': `${faulty('not')};; machgen: disable-file missing-operand`,
  });
  expect(found.map(({ file }) => file)).toEqual(['main.md']);
});

describe('flags', () => {
  const { run, path } = workspace({ 'a.md': '(define_constants [(A 1)])\n(define_insn "*a" [(neg)] "" "%1")' });

  test('turn warnings off in either spelling', () => {
    const some = run('check', 'a.md', '--json', '--strict', '-Wno-missing-field');
    const names = JSON.parse(some.stdout).diagnostics.map(({ name }) => name);
    expect([some.status, names]).toEqual([1, ['unused-constant', 'missing-operand']]);
    const all = run('check', '--strict', '--disable', 'unused-constant,missing-operand', '-Wno-missing-field', 'a.md');
    expect([all.status, all.stderr]).toEqual([0, '']);
  });

  test.each([
    ['--disable=unused-constnat', "did you mean 'unused-constant'?"],
    ['-Wall', '-Wno-NAME'],
  ])('%s is a wrong call', (flag, advice) => {
    expect(run('check', 'a.md', flag)).toMatchObject({ status: 2, stderr: expect.stringContaining(advice) });
  });

  test('are an option of the library', async () => {
    const found = await check([path('a.md')], { disable: ['missing-field', 'unused-constant'] });
    expect(found.map(({ name }) => name)).toEqual(['missing-operand']);
    await expect(check([path('a.md')], { disable: ['missing-feild'] })).rejects.toThrow("did you mean 'missing-field'");
  });
});
