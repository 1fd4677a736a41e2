// Descriptions that GCC cannot build, through the commands. A small budget saves the time of reaching the usual one.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { loadModule } from '../../../conformance/load';
import type { AutomataModule } from '../../../conformance/modules';
import { check, diff, generate, loadTarget, schedule } from '../../../src';
import { diffTargets } from '../../../src/driver/diff';
import { workspace } from '../../support/cli';
import { Dice } from '../../support/dice';
import { NaivePipeline } from '../../support/naive-pipeline';
import type { Expression, Pipeline } from '../../support/random-pipeline';

const [WHOLE, SPLIT, TIED] = ['', '-split', '-tied'].map((name) => join(__dirname, `large/long-latency${name}.md`));
const OPTIONS = { jobs: 1, stateBudget: 5000 };
const BUDGET = ['--state-budget', '5000'];

async function moduleOf(path: string, prefix = ''): Promise<AutomataModule<Int32Array>> {
  const { files } = await generate([path], { ...OPTIONS, readFile: () => prefix + readFileSync(path, 'utf8') });
  return loadModule(files.get('automata.ts')!, files);
}

test('long-latency.md is factored, and accepts and refuses what long-latency-split.md does', async () => {
  const [whole, split] = [await moduleOf(WHOLE), await moduleOf(SPLIT)];
  expect(whole.automata).toEqual([{ name: 'core', states: expect.any(Number) }]);
  const [ours, theirs] = [whole.createState(), split.createState()];
  const dice = new Dice(1);
  const issued = whole.reservations.map(() => 0);
  for (let step = 0; step < 100_000; step++) {
    const code = dice.below(issued.length + 4);
    if (code >= issued.length) {
      whole.advanceCycle(ours);
      split.advanceCycle(theirs);
      continue;
    }
    const isIssued = split.tryIssue(theirs, code);
    if (whole.tryIssue(ours, code) !== isIssued) throw new Error(`they differ at step ${step}`);
    if (isIssued) issued[code]++;
  }
  expect(Math.min(...issued)).toBeGreaterThan(50);
});

/** Enough for long-latency-tied.md, whose brackets lie only around whole alternatives. */
function parse(text: string, operators = ['|', ',', '+']): Expression {
  const [operator, ...tighter] = operators;
  if (operator) {
    const operands = text.split(operator).map((operand) => parse(operand, tighter));
    return operands.length > 1 ? { kind: operator as '|', operands } : operands[0];
  }
  const [name, count = 1] = text.replace(/[()]/g, '').split('*');
  return {
    kind: 'repeat',
    count: Number(count),
    operand: name === 'nothing' ? { kind: name } : { kind: 'unit', name },
  };
}

test.each([[[]], [['ndfa']]] as Pipeline['options'][][])(
  'long-latency-tied.md is simulated, and agrees with the naive simulator under %j',
  async (options) => {
    const text = readFileSync(TIED, 'utf8');
    const names = /define_cpu_unit "(.*?)"/.exec(text)![1].split(', ');
    const units = names.map((name) => ({ name, automaton: '', query: false }));
    const reservations = Array.from(text.matchAll(/insn_reservation "(\w+)".*"(.*)"\)$/gm), ([, name, written]) => ({
      name,
      latency: 0,
      expression: parse(written),
    }));
    const pipeline = { options, automata: [], units, sets: [], named: [], reservations, bypasses: [] };
    const naive = new NaivePipeline(pipeline, 'unexplored');
    const tables = await moduleOf(TIED, options.map((option) => `(automata_option "${option}")`).join(''));
    expect(tables.automata).toEqual([{ name: 'core', states: null }]);

    const dice = new Dice(2);
    const state = tables.createState();
    const issued = new Set<number>();
    for (let step = 0, expected = naive.idle; step < 1200; step++) {
      const code = dice.below(2 * reservations.length);
      if (code >= reservations.length) {
        tables.advanceCycle(state);
        expected = naive.advance(expected);
        continue;
      }
      const next = naive.issue(expected, code);
      expect([step, tables.tryIssue(state, code)]).toEqual([step, next !== undefined]);
      if (next) issued.add(code);
      expected = next ?? expected;
    }
    expect(issued.size).toBe(reservations.length);
  },
);

test('one note says what was done and what caused it', async () => {
  const notesOf = async (path: string) => {
    const notes = [];
    await check([path], { ...OPTIONS, onNote: (note) => notes.push(note) });
    return notes;
  };
  expect(await notesOf(SPLIT)).toEqual([]);
  expect(await notesOf(WHOLE)).toMatchObject([
    { line: 3, message: expect.stringMatching(/'core'.* 5,000.*factored.*'vdiv'.*'idiv' \(.*67 cycles.*'div64'/) },
  ]);
  expect(await notesOf(TIED)).toMatchObject([
    { message: expect.stringMatching(/is simulated.*the alternatives of 'fdiv' tie 'vdiv'/) },
  ]);
});

test('the note fails no --strict, and it and the bytes are the same from the cache and on threads', () => {
  const { run, path } = workspace({
    'a.md': `(automata_option "v") (define_attr "type" "x,y" (const_string "x")) (define_cpu_unit "a,b")
      (define_insn "x" [(const_int 0)] "" "x") (define_insn "y" [(const_int 1)] "" "y" [(set_attr "type" "y")])
      (define_insn_reservation "x" 1 (eq_attr "type" "x") "a*90")
      (define_insn_reservation "y" 1 (eq_attr "type" "y") "b*90")`,
  });
  const outcome = (folder: string, ...flags: string[]) => ({
    stderr: run('generate', 'a.md', '-o', folder, ...flags).stderr,
    files: readdirSync(path(folder)).map((name) => readFileSync(path(`${folder}/${name}`), 'utf8')),
  });
  expect(outcome('exact').stderr).toBe('');
  const first = outcome('first', ...BUDGET, '-j1');
  expect(first.stderr).toMatch(/^a.md:1:\d+: note: .* 2 tables of 182 states/);
  expect(readFileSync(path('first/automata.dfa'), 'utf8')).toContain('part 2: 91 states');
  expect(outcome('kept', ...BUDGET)).toEqual(first);
  expect(outcome('threads', ...BUDGET, '-j3', '--no-cache')).toEqual(first);
  expect(run('check', '--strict', 'a.md', ...BUDGET)).toMatchObject({ status: 0, stderr: first.stderr });
});

test('--stats names the costly units of an exact automaton, and the best split', () => {
  const reserving = (...expressions: string[]) =>
    `(define_cpu_unit "a,b,c") ${expressions.map((units, at) => `(define_insn_reservation "r${at}" 1 (const_int 1) "${units}")`).join('')}`;
  const { run } = workspace({
    'free.md': reserving('a*19', 'b*9', 'c'),
    'tied.md': reserving('a*19|b*9', 'b*9|c', 'a*19'),
  });
  const { stdout } = run('generate', 'free.md', '-o', 'out', '--stats');
  expect(stdout).toContain("unit 'a' multiplies it by 20.0: reserved across 19 cycles, by 'r0'");
  expect(stdout).toContain("best split: an automaton for 'a'; this leaves 40 states in all, and keeps the hazards");
  expect(run('generate', 'tied.md', '-o', 'out', '--stats').stdout).toMatch(/best split: .* may change the hazards/);
});

test.each([WHOLE, TIED])('a schedule waits for a long unit', async (path) => {
  const { functions } = schedule('div64\ndiv64\nalu\n', await loadTarget(path, OPTIONS));
  const divisions = functions[0].blocks[0].insns.filter(({ reservation }) => reservation === 'div64');
  expect(divisions.map(({ cycle }) => cycle)).toEqual([0, 66]);
});

test.each([WHOLE, TIED])(
  'diff finds nothing between equal sides, and shows a unit that is freed sooner',
  async (path) => {
    const readFile = (name: string) =>
      readFileSync(path, 'utf8').replace('idiv*66', name.endsWith('new.md') ? 'idiv*65' : 'idiv*66');
    const compare = (name: string) =>
      diffTargets({ old: 'old.md', new: name }, { ...OPTIONS, readFile, budget: 400_000 });
    expect((await compare('old.md')).difference).toMatchObject({ differs: false });
    expect((await compare('new.md')).difference!.hazards).toMatchObject([
      { acceptedBy: 'new', sequence: [{ reservation: 'div64', cycle: 0 }, { cycle: 65 }] },
    ]);
  },
);

test('the order of units makes no difference to a simulated automaton, nor does --stats drop its hazards', () => {
  const core = (units: string) => `(define_cpu_unit "${units}")
    (define_insn_reservation "div" 1 (const_int 1) "(a,x*120)|(b,y*120)")
    (define_insn_reservation "root" 1 (const_int 1) "(a,z*130)|(b,x*130)")`;
  const { run } = workspace({ 'old.md': core('a,b,x,y,z'), 'new.md': core('z,b,y,a,x') });
  expect(run('diff', 'old.md', 'new.md', ...BUDGET)).toMatchObject({ status: 0, stdout: '' });
  expect(run('generate', 'old.md', '-o', 'out', '--stats', ...BUDGET).stdout).toContain('no split that was tried');
});

test('diff counts simulated parts in its total', async () => {
  expect((await diff(SPLIT, TIED, { ...OPTIONS, budget: 1000 })).difference!.sizes.total.new.simulatedParts).toBe(1);
});

test('diff proves that long-latency.md and long-latency-split.md have the same hazards', async () => {
  expect((await diff(WHOLE, SPLIT, OPTIONS)).difference!.hazards).toEqual([]);
});

test('a budget must be a whole number', () =>
  expect(generate([WHOLE], { stateBudget: 0 })).rejects.toThrow('expected stateBudget'));
