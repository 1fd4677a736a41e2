import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadHooks, loadTarget } from '../../src/driver/load-target';
import { rtl } from '../support/target';

const folder = mkdtempSync(join(tmpdir(), 'machgen-'));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

test('a name, a folder and a description give the same target', async () => {
  const answers = [];
  for (const spec of ['rv64', 'generated/rv64', 'md/rv64/rv64.md']) {
    const { target } = await loadTarget(spec, { jobs: 1 });
    const insn = target.recognize(rtl('(set (reg:DF 35) (mem:DF (reg:DI 6)))'));
    const choices = target.automata.reservations.map((_, reservation) => target.units.choicesOf(reservation));
    const { name } = target.automata.reservations[target.reservationOf(insn)];
    answers.push({ insn, name, choices, register: target.constant('RA_REGNUM') });
  }
  expect(answers[0]).toMatchObject({ name: 'float_load', register: 1 });
  expect(answers).toEqual([answers[0], answers[0], answers[0]]);
});

test('a faulty description gives diagnostics and no target', async () => {
  expect(await loadTarget(write('bad.md', '(define_insn'))).toMatchObject({
    target: undefined,
    diagnostics: [{ severity: 'error', line: 1 }],
  });
});

test('what is no target is a wrong call', async () => {
  await expect(loadTarget('rv46')).rejects.toThrow(/did you mean 'rv64'.*vliw/);
  await expect(loadTarget('rv64', { cpu: 'big' })).rejects.toThrow('leave out --cpu');
  await expect(loadTarget('md')).rejects.toThrow('md is not a generated folder: it has no insns.ts');
  cpSync('generated/vliw', folder, { recursive: true });
  write('units.ts', readFileSync('generated/vliw/units.ts', 'utf8').replace('formatVersion = 2', 'formatVersion = 0'));
  await expect(loadTarget(folder)).rejects.toThrow('units.ts is from another version');
});

test.each([
  ['hooks.ts', 'export const guards = { ready_p: (): boolean => true };'],
  ['hooks.cjs', 'module.exports = { guards: { ready_p: () => true } };'],
])('hooks load from %s', (name, text) => {
  expect(loadHooks(write(name, text)).guards.ready_p(undefined, undefined)).toBe(true);
});

test.each([
  ['export const other = 1;', "exports neither 'functions' nor 'guards'"],
  ['export const guards = { ready_p: 1 };', "'ready_p' in 'guards' is not a function"],
  ['export const = ;', 'cannot load'],
])('hooks that say %s are refused', (text, message) => {
  expect(() => loadHooks(write('faulty.ts', text))).toThrow(message);
});
