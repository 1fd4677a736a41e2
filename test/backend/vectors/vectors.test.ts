import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Program } from '../../../src/backend/ir/program';
import type { Machine } from '../../../src/backend/machine/machine';
import { printProgram } from '../../../src/backend/output/assembly';
import { vectorUnitOf } from '../../../src/backend/vectors/vector-unit';
import { declareWith, local, reference } from '../../../src/c/meaning/nodes';
import type { Expression, Statement } from '../../../src/c/tree';
import { createMachine, ownHooksOf } from '../../../src/driver/load-backend';
import { loadTarget } from '../../../src/driver/load-target';
import { simulate } from '../../../src/simulate/simulate';
import { compileC, failureOf, runC } from '../../support/compile';
import { loadMachine } from '../../support/machine';
import { recordsProgram } from '../../support/records-program';
import { compileWithBodies, patternProgram, type VectorTrees } from '../../support/vector-patterns';

let machine: Machine;
let strict: Machine;

beforeAll(async () => {
  machine = await loadMachine('aarch64');
  const { target } = await loadTarget('aarch64', { defines: new Map([['STRICT_ALIGNMENT', '1']]) });
  strict = createMachine(target, ownHooksOf('aarch64'));
});

function outcomeOf(program: Program, on = machine) {
  let output = '';
  const write = (_: string, bytes: Uint8Array) => void (output += Buffer.from(bytes).toString());
  const { status, fault } = simulate(program, on, { stepLimit: 1e7, arguments: ['test'], write });
  return `${status} ${output}${fault?.message ?? ''}`.trim();
}

/** `f` takes two pointers. Its body in C comes between the statements that `around` gives. */
function withVectors(source: string, around: (trees: VectorTrees, body: Statement) => Statement[], on = machine) {
  return compileWithBodies(on, source, '2', ({ symbol, body }, trees) =>
    symbol.name === 'f' ? { kind: 'block', statements: around(trees, body), span: body.span } : undefined,
  );
}

function kept(value: Expression, statements: Statement[]) {
  const variable = local('vector', value.type, value.span);
  statements.push(declareWith(variable, value));
  return reference(variable, value.span);
}

test('patterns give what scalar C does', () => {
  const { program, names } = patternProgram(machine, '2', /v4sf|addv4si|perm/);
  expect([...names]).toEqual(expect.arrayContaining(['addv4si3', 'vec_cmpv4sfv4si', 'vec_permv16qi']));
  expect(outcomeOf(program)).toBe('0');
});

test.each([3, 40])('%i vectors outlive a call that uses the call-saved registers', (count) => {
  const source = `int in[160], out[160]; volatile double source = 1;
    void nothing(void) {}
    void g(void) { double a = source, b = source, c = source; nothing(); source = a + b + c; }
    void f(void *to, void *from) { for (int i = 0; i < 9; i++) g(); }
    int main(void) {
      for (int i = 0; i < 160; i++) in[i] = i + 1;
      f(out, in);
      for (int i = 0; i < ${4 * count}; i++) if (out[i] != i + 1) return 1;
    }`;
  const program = withVectors(source, (trees, calls) => {
    const [type, loads] = [trees.typeOf('V4SI'), [] as Statement[]];
    const values = Array.from({ length: count }, (_, at) => kept(trees.at(1, type, 16 * at), loads));
    return [...loads, calls, ...values.map((value, at) => trees.assign(trees.at(0, type, 16 * at), value))];
  });
  expect(outcomeOf(program)).toBe('0');
});

describe('two vectors whose lanes alternate', () => {
  const sourceWith = (expected: string) => `int in[8] = {0, 1, 2, 3, 4, 5, 6, 7}, out[8], expected[8] = {${expected}};
    void f(void *to, void *from) {}
    int main(void) { f(out, in); for (int i = 0; i < 8; i++) if (out[i] != expected[i]) return 1; }`;

  const shuffled = (expected: string, stems: string[], between?: (trees: VectorTrees) => Statement) =>
    withVectors(sourceWith(expected), (trees) => {
      const [type, statements] = [trees.typeOf('V4SI'), [] as Statement[]];
      const first = kept(trees.at(1, type), statements);
      if (between) statements.push(between(trees));
      const inputs = [first, kept(trees.at(1, type, 16), statements)];
      const results = stems.map((stem) => kept(trees.apply(`${stem}v4si`, type, inputs), statements));
      return [...statements, ...results.map((value, at) => trees.assign(trees.at(0, type, 16 * at), value))];
    });
  const EXTRACTIONS = ['vec_extract_even', 'vec_extract_odd'];

  test('are loaded by one insn', () => {
    const program = shuffled('0, 2, 4, 6, 1, 3, 5, 7', EXTRACTIONS);
    expect(printProgram(machine, program)).toMatch(/f:\n(.*\n)?\tld2.*\n\tstp.*\n\tret/);
    expect(outcomeOf(program)).toBe('0');
  });

  test('are stored by one insn', () => {
    const program = shuffled('0, 4, 1, 5, 2, 6, 3, 7', ['vec_interleave_low', 'vec_interleave_high']);
    expect(printProgram(machine, program)).toMatch(/f:\n(.*\n)?\tldp.*\n\tst2.*\n\tret/);
    expect(outcomeOf(program)).toBe('0');
  });

  test('stay apart if a store comes between the loads', () => {
    const store = (trees: VectorTrees) => trees.assign(trees.at(1, trees.typeOf('SI')), trees.integer(9));
    expect(outcomeOf(shuffled('0, 2, 4, 6, 1, 3, 5, 7', EXTRACTIONS, store))).toBe('0');
  });
});

describe.each(['char', 'float'])('records of %s', (type) => {
  test.each([2, 3, 4])('with %i fields are moved by one insn each way', async (count) => {
    const source = recordsProgram(type, count);
    const { assembly } = await compileC(source, 'aarch64', '3');
    expect(assembly).toMatch(new RegExp(`ld${count}\\t[^]*st${count}\\t`));
    expect(assembly).not.toMatch(/uzp|zip|tbl/);
    expect(failureOf(await runC(source, 'aarch64', '3'))).toBe('');
  });
});

describe('alignment', () => {
  const copying = (offset: number, on: Machine) =>
    withVectors(
      `int a[16] __attribute__((aligned(16))); void f(void *to, void *from) {} int main(void) { f(a, a + ${offset}); }`,
      (trees) => [trees.assign(trees.at(0, trees.typeOf('V4SI')), trees.at(1, trees.typeOf('V4SI')))],
      on,
    );

  test('is checked where there is no movmisalign', () => {
    expect([machine, strict].map((one) => vectorUnitOf(one).has('movmisalignv4si'))).toEqual([true, false]);
    expect(outcomeOf(copying(4, strict), strict)).toBe('0');
    expect(outcomeOf(copying(5, strict), strict)).toMatch(/^135 a vector of 16 bytes at 0x\w+4 is misaligned$/);
    expect(outcomeOf(copying(5, machine))).toBe('0');
  });

  test('is raised for large arrays at -O3', async () => {
    const alignmentsAt = async (level: '2' | '3') =>
      (await compileC('int large[4] = {1}, small[1] = {1};', 'aarch64', level)).assembly.match(/align\s+\d+/g);
    expect(await alignmentsAt('2')).toEqual(['align\t4', 'align\t4']);
    expect(await alignmentsAt('3')).toEqual(['align\t16', 'align\t4']);
  });
});

describe('the vector unit', () => {
  test('has the sizes of the description', async () => {
    expect(vectorUnitOf(machine).sizes).toEqual([16, 8]);
    expect(vectorUnitOf(await loadMachine('rv64')).sizes).toEqual([]);
  });

  test('lacks what depends on a deleted insn', async () => {
    const deleted = /^\(define_insn "(vashl|one_cmpl|\*insert_)<mode>\d?"[^]*?\n\n/gm;
    const readFile = (path: string) =>
      Buffer.from(readFileSync(path, 'utf8').replace(path.includes('vector-') ? deleted : '', ''));
    const { target } = await loadTarget(join(__dirname, '../../../md/aarch64/aarch64.md'), { readFile });
    const [whole, cut] = [machine, createMachine(target, ownHooksOf('aarch64'))].map(vectorUnitOf);
    const names = ['vashlv4si3', 'ashlv4si3', 'vec_setv4sf', 'ashrv4si3', 'addv4si3'];
    expect(names.filter((name) => whole.has(name))).toEqual(names);
    expect(names.filter((name) => cut.has(name))).toEqual(['ashrv4si3', 'addv4si3']);
    expect([cut.has('vec_cmpv4siv4si', '<'), cut.has('vec_cmpv4siv4si', '!=')]).toEqual([true, false]);
  });

  test('counts units and carried latencies', () => {
    const unit = vectorUnitOf(machine);
    const sum = { pattern: 'addv4sf3' };
    expect(unit.cyclesOf([sum, sum, sum])).toBe(3);
    expect(unit.cyclesOf([sum, { pattern: 'movv4sf', access: 'load' }])).toBe(1);
    expect(unit.cyclesOf([{ ...sum, inputs: [0] }])).toBe(4);
    expect(unit.cyclesOf([{ pattern: 'divv4sf3' }])).toBe(20);
  });

  test('finds a cost for every named vector pattern', () => {
    const unit = vectorUnitOf(machine);
    const names = machine.target.insns.map(({ name }) => name).filter((name) => /^[^*]*v\d+[qhsd][if]/.test(name));
    const wanted = names.filter((name) => !/div|^vec_(load|store)/.test(name));
    expect(names.filter((name) => !unit.has(name))).toEqual([]);
    expect(wanted.filter((pattern) => !(unit.cyclesOf([{ pattern }]) < 10))).toEqual([]);
  });
});
