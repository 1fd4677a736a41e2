import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadModule } from '../../conformance/load';
import * as library from '../../src';
import { ROOT } from '../support/cli';
import { filesOf } from '../support/describe';

const node = (...args: string[]) => spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });
const sortedWords = (text: string) => text.trim().split(/\s+/).sort();

test('the types are those of types.d.ts; `npm run types:accept` accepts a deliberate change', () => {
  const { stdout, stderr } = node('-r', 'sucrase/register/ts', 'scripts/library-types.ts');
  expect(stderr).toBe('');
  expect(stdout).toBe(readFileSync(join(__dirname, 'types.d.ts'), 'utf8'));
});

test('the programs of earlier releases compile, and the package needs no types of Node', () => {
  expect(node(require.resolve('typescript/bin/tsc'), '-p', __dirname)).toMatchObject({ stdout: '', status: 0 });
});

test('the library exports these functions and no others', () => {
  expect(Object.keys(library).sort()).toEqual(
    sortedWords('check compile compileDispatch diff formatDiagnostic generate loadTarget loops run schedule'),
  );
});

const MODULES = {
  'insns.ts': 'insns type:Insn type:Operand type:Output',
  'automata.ts': `automata reservations queryUnits createState tryIssue advanceCycle minIssueDelay isDeadLocked
    isUnitReserved latency maximalLatency type:State`,
  'attributes.ts':
    'attributes attributeValue reservationsOf possibleReservations settingsOf reservationTest delaySlots',
  'recog.ts': 'matches match patternOf definitionOf splits peephole2s predicates constraints constants enums',
  'units.ts': 'units rules isNondeterministic expressionOf choicesOf',
};
const PIPELINE = '(define_cpu_unit "a,b") (define_insn_reservation "r" 1 (const_int 1) "a*9|b*7")';

test.each([
  ['no pipeline', '', {}, ''],
  ['a table', PIPELINE, {}, ''],
  ['an automaton past the budget', PIPELINE, { stateBudget: 2 }, ''],
  ['collapse-ndfa', `${PIPELINE} (automata_option "ndfa") (automata_option "collapse-ndfa")`, {}, 'collapse'],
])('generated modules export these names and no others, with %s', async (_, text, options, more) => {
  const files = await filesOf(text, options);
  expect([...files.keys()].sort()).toEqual(Object.keys(MODULES).sort());
  for (const [name, module] of files) {
    const types = [...module.matchAll(/^export (?:interface|type) (\w+)/gm)].map(([, type]) => `type:${type}`);
    expect([...Object.keys(loadModule(module)), ...types].sort()).toEqual(
      sortedWords(`formatVersion ${MODULES[name]} ${name === 'automata.ts' ? more : ''}`),
    );
  }
});

test('a note is no diagnostic, and goes to onNote', async () => {
  const notes: library.Message[] = [];
  const options = { jobs: 1, stateBudget: 2, readFile: () => PIPELINE, onNote: (note) => notes.push(note) };
  const diagnostics = [
    ...(await library.generate(['a.md'], options)).diagnostics,
    ...(await library.check(['a.md'], options)),
    ...(await library.diff('a.md', 'a.md', options)).diagnostics,
  ];
  await library.loadTarget('a.md', options);
  expect(diagnostics.filter(({ severity }) => severity !== 'warning')).toEqual([]);
  expect(notes).toMatchObject(Array(4).fill({ file: 'a.md', message: expect.stringContaining('state budget of 2') }));
});
