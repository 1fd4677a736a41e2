// What the C++ does is for the conformance suites, which compile it. These test the command and the text.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { arrayLiteral, narrowestType, stringLiteral } from '../../src/emit/gcc/literals';
import { MACHGEN, workspace } from '../support/cli';

const CORE = `(define_attr "type" "alu,div" (const_string "alu"))
(define_automaton "core")
(define_cpu_unit "a, b" "core")
(define_query_cpu_unit "divider" "core")
(define_insn_reservation "alu" 1 (eq_attr "type" "alu") "a | b")
(define_insn_reservation "div" 5 (eq_attr "type" "div") "a + (b), divider * 4, nothing*3")
`;

function genautomata(text: string, ...flags: string[]) {
  return workspace({ 'core.md': text }).run('genautomata', ...flags, 'core.md');
}

test("prints expressions and the length of the queue as GCC's scheduler expects them", () => {
  const { status, stdout, stderr } = genautomata(CORE);
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toContain('"(a+b),divider*4,nothing*3"');
  // Eight cycles, the idle ones included, need a queue of sixteen.
  expect(stdout).toContain('const int max_insn_queue_index = 15;');
});

test("GCC's flags act as the description's options", () => {
  const options = '(automata_option "ndfa") (automata_option "collapse-ndfa") (automata_option "no-minimization")';
  const { stdout } = genautomata(CORE, '-ndfa', '-collapse-ndfa', '-no-minimization');
  expect(stdout).toContain('const0_rtx');
  expect(stdout).toBe(genautomata(options + CORE).stdout);
});

test('takes included files, conditions and standard input, and keeps reports off standard output', () => {
  const { folder, env, path, run } = workspace({
    'port/main.md': '(include "core.md") (define_cpu_unit "spare" "core")',
    'pipes/core.md': CORE,
    'insn-conditions.md': '(define_conditions [(-1 "TARGET_64BIT") (0 "TARGET_NEVER")])',
  });
  const files = ['port/main.md', 'insn-conditions.md'];
  const { status, stdout, stderr } = run(
    'genautomata',
    '-w',
    '-v',
    '-Ipipes',
    ...files,
    '-stats',
    '-time',
    '-progress',
  );
  expect(status).toBe(0);
  expect(stderr).toMatch(
    /automaton core: \d+ states[^]*warning: no reservation uses unit 'spare'[^]*4 units[^]*whole run/,
  );
  expect(readFileSync(path('main.dfa'), 'utf8')).toContain('divider');

  const input = readFileSync(path(files[0]));
  const args = [MACHGEN, 'genautomata', '-I', 'pipes', '-w'];
  expect(spawnSync(process.execPath, args, { cwd: folder, env, input, encoding: 'utf8' }).stdout).toBe(stdout);
});

test.each(['-split', '-ndfaa'])('%s is a wrong call', (flag) => {
  const { status, stdout, stderr } = genautomata(CORE, flag);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(flag);
});

test('a description without reservations defines nothing', () => {
  const { status, stdout } = genautomata('(define_attr "type" "alu" (const_string "alu"))');
  expect(status).toBe(0);
  expect(stdout).not.toMatch(/[{;]/);
});

test('a guard is called if it is a name, and is an error otherwise', () => {
  const withGuard = (guard: string) => genautomata(`${CORE}(define_bypass 2 "div" "alu" "${guard}")`);
  expect(withGuard('!port::early_p').stdout).toContain('return !port::early_p (');
  const { status, stdout, stderr } = withGuard('f (); g');
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/^core\.md:7:30: error: a bypass's guard must be the name of a function/);
});

test('names stay text', () => {
  const { stdout } = genautomata(CORE.replaceAll('divider', 'd??/\\"é').replace('"div" 5', '"x\n#error y" 5'));
  expect(stdout).toContain(String.raw`{ "d\077\077/\042\303\251", {`);
  expect(stdout).not.toMatch(/^#error|[^\n -~]/m);
  expect(stringLiteral('\\1')).toBe(String.raw`"\1341"`);
});

test('an array is one escape to an element, in the narrowest type', () => {
  expect([255, 256, 65535, 65536].map((most) => narrowestType(most).prefix)).toEqual(['', 'u', 'u', 'U']);
  expect(arrayLiteral([0, 8, 63, 64, 0x12345], narrowestType(0x12345))).toBe(String.raw`  U"\0\10\77\x40\x12345"`);
});
