import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { loadTarget, schedule } from '../../src';
import { ROOT, workspace } from '../support/cli';

const CODE = 'f:\n\tld a0, 0(a1)\n\taddi a0, a0, 1\n\tli t0, 1\n\tli t1, 2\n\tli t2, 3\n\tret\n';
const CORES = `(define_attr "cpu" "small,big" (const (symbol_ref "tune")))
  (define_constants [(LINK 1)])
  (define_insn "move" [(set (match_operand:SI 0 "register_operand") (match_operand:SI 1 "register_operand"))] "" "mv")
  (define_cpu_unit "u")
  (define_insn_reservation "slow" 5 (and (eq_attr "cpu" "small") (match_test "TARGET_SLOW")) "u")
  (define_insn_reservation "fast" 1 (const_int 1) "u")`;
const MOVES = '(set (reg:SI 2) (reg:SI LINK))\n(insn 9 0 0 2 (set (reg:SI 3) (reg:SI 2)) "a.c":1:1 -1\n  (nil))\n';
const blockOf = ({ stdout }) => JSON.parse(stdout).functions[0].blocks[0];

test.each(readdirSync(join(ROOT, 'md')))(
  '%s schedules alike by name, description and generated folder',
  async (target) => {
    const specs = [target, join(ROOT, 'md', target, `${target}.md`), join(ROOT, 'generated', target)];
    const folder = join(ROOT, 'md', target, 'samples');
    const samples = readdirSync(folder).map((name) => join(folder, name));
    const results = [];
    for (const spec of specs) {
      const machine = await loadTarget(spec, { jobs: 1 });
      results.push(samples.map((path) => schedule(readFileSync(path), machine, { path, modulo: true })));
    }
    expect(results[0].flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
    for (const result of results.slice(1)) expect(result).toEqual(results[0]);

    const printed = workspace().run('schedule', samples[0], '--target', specs[2], '--modulo', '--json');
    expect(printed).toMatchObject({ status: 0, stderr: '' });
    expect(JSON.parse(printed.stdout).functions).toEqual(results[0][0].functions);
  },
);

test('--html - prints the page', () => {
  const { run, path } = workspace({ 'a.s': CODE });
  expect(run('schedule', 'a.s', '--target', 'rv64', '--html', '-').stdout).toMatch(/^<!doctype html>/i);
  expect(existsSync(path('-'))).toBe(false);
});

test('a folder in place of the output is called one', () => {
  const { stderr } = workspace({ 'a.s': CODE }).run('schedule', 'a.s', '--target', 'rv64', '-o', '.');
  expect(stderr).toContain('it is a folder');
});

test('--modulo says when there is no loop', () => {
  const { stdout } = workspace({ 'a.s': CODE }).run('schedule', 'a.s', '--target', 'rv64', '--modulo');
  expect(stdout).toContain('no modulo schedule');
});

test('it prints a timeline, and writes the code and a page', () => {
  const { run, path } = workspace({ 'a.s': CODE });
  const { status, stdout } = run('schedule', 'a.s', '--target', 'rv64', '-o', 'b.s', '--html', 'a.html');
  expect([status, stdout, existsSync(path('a.html'))]).toEqual([0, expect.stringContaining('addi a0, a0, 1'), true]);
  expect(stdout).not.toContain('\x1b');
  expect(readFileSync(path('b.s'), 'utf8').split('\n').sort()).toEqual(CODE.split('\n').sort());
  const timed = (file) => blockOf(run('schedule', file, '--target', 'rv64', '--keep-order', '--json'));
  expect([timed('a.s'), timed('b.s')]).toMatchObject([
    { cycles: 6, cyclesBefore: 6, optimal: false },
    { cycles: 4, optimal: true },
  ]);
});

test('--cpu and -D choose the reservation, and an unknown is reported once', () => {
  const { run } = workspace({ 'a.md': CORES, 'a.rtl': MOVES });
  const on = (...flags) => run('schedule', 'a.rtl', '--target', 'a.md', '--json', ...flags);
  expect(blockOf(on('--cpu', 'big'))).toMatchObject({
    cycles: 2,
    insns: [{ uid: 1, reservation: 'fast', units: 'u' }, { uid: 9 }],
  });
  expect(blockOf(on('--cpu', 'small', '-D', 'TARGET_SLOW=0')).cycles).toBe(2);
  expect(on('--cpu', 'small', '-DTARGET_SLOW').stderr).toBe('');
  const unsure = on('--cpu', 'small');
  expect([blockOf(unsure).cycles, unsure.stderr.match(/warning: .*TARGET_SLOW/g).length]).toEqual([6, 1]);
  for (const flags of [[], ['--cpu', 'tiny']])
    expect(on(...flags)).toMatchObject({ status: 2, stderr: expect.stringMatching(/small[^]*big|big[^]*small/) });
});

test.each([
  ["() => { throw new Error('oops'); }", 'oops'],
  ['async () => false', 'it returned a promise'],
  ["() => 'no'", 'it returned neither'],
])('the guard %s is named, without a stack trace', (guard, reason) => {
  const { run } = workspace({
    'a.md': `${CORES} (define_bypass 3 "fast" "fast" "ready_p")`,
    'a.rtl': MOVES,
    'hooks.ts': `export const guards = { ready_p: ${guard} };`,
  });
  const { status, stderr } = run('schedule', 'a.rtl', '--target', 'a.md', '--cpu', 'big', '--hooks', 'hooks.ts');
  expect([status, stderr]).toEqual([2, expect.stringContaining(`hook 'ready_p' failed: ${reason}`)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test.each([
  ['\t.file\t"a.c"\nf:\n\taddi a0,a0,1\n\t.ident\t"GCC: 12.2.0"\n', /^in:3:2: error: .*-dP/],
  [
    '(set (reg:SI 1) (pluss (reg 1) (reg 2)))\n(set (reg 1)\n',
    /^in:1:18: error: .*did you mean 'plus'[^]*in:\d:\d+: error/,
  ],
  ['(set (reg:SI 1) (abs:SI (reg:SI 2)))', /^in:1:1: error: no pattern .*reservation: NAME/],
  ['#(insn 1 0 0 (set (reg:DI 5 t0)\n#    (const_int x)) 1 {movdi}\n\tli t0,1\n', /^in:2:17: error: expected a number/],
  ['#(insn 1 0 0 (set (reg:DI 5 t0) (pc)) 1 {elsewhere}\n\tli t0,1\n', /^in:2:2: error: .*another target/],
  ['\x7fELF\0\0', /^in:1:\d: error: this is not a text file/],
])('%j gets a located error, and nothing is written', (text, message) => {
  const { run, path } = workspace({ in: text });
  expect(run('schedule', 'in', '--target', 'rv64', '-o', 'out')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(existsSync(path('out'))).toBe(false);
});

test.each([
  [['a.s'], 2],
  [['a.s', '--target', 'rv65'], 2],
  [['a.s', '--target', 'rv64', '-D', '=1'], 2],
  [['a.s', '--target', 'rv64', '--html', 'a.s'], 2],
  [['a.s', '--target', 'rv64', '--keep-order', '--budget', '1'], 2],
  [['a.s', '--target', 'rv64', '-o', '-', '--json'], 2],
  [['a.s', '--target', 'rv64', '-o', '-', '--html', '-'], 2],
  [['absent.s', '--target', 'rv64'], 1],
  [['a.s', '--target', 'rv64', '-o', '.'], 1],
  [['empty.s', '--target', 'rv64'], 0],
])('schedule %j ends with status %i', (args, expected) => {
  const { status, stderr } = workspace({ 'a.s': CODE, 'empty.s': '' }).run('schedule', ...args);
  expect([status, stderr]).toEqual([expected, expect.not.stringMatching(/^\s+at /m)]);
});
