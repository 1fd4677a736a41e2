// Runs genautomata, and gets a trace from the C++ that it prints by compiling it with driver.cc.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensurePackages } from '../support/apt';
import { type Finished, hasCommand, run, runChecked } from '../support/process';
import { inScratch } from '../support/scratch';
import { FULL_WALKS } from '../trace';
import { generatorPath } from './generators';

const DRIVER = join(__dirname, 'driver.cc');

export async function ensureDriverCompiler(): Promise<void> {
  if (!(await hasCommand('g++'))) await ensurePackages(['g++'], 'Install a C++ compiler under that name.');
}

/** `files` are absolute, since the program runs in a scratch folder: the `v` option writes a file beside it. */
export function runGenautomata(port: string, files: readonly string[], timeout?: number): Promise<Finished> {
  return inScratch((cwd) =>
    run(generatorPath(port, 'genautomata'), ['-stats', ...files], { cwd, timeout, encoding: 'latin1' }),
  );
}

/** The size of each automaton, from the statistics on standard error. */
export function stateCounts({ stderr }: Finished): { name: string; states: number }[] {
  return [...stderr.matchAll(/^Automaton (?:`(.*)'|#\d+)\n([^]*?) all insns/gm)].map(([, name = '', report]) => {
    const states = /(\d+) minimal DFA states/.exec(report) ?? /(\d+) DFA states/.exec(report);
    return { name, states: Number(states![1]) };
  });
}

export async function gccAutomataTrace(genautomata: Finished, walks = FULL_WALKS): Promise<string> {
  const { status, stdout, stderr } = genautomata;
  if (status !== 0) throw new Error(`genautomata failed\n${stderr}`);
  if (!stdout.includes('DFA__ADVANCE_CYCLE')) return 'reservations 0\n';

  const collapses = stdout.includes('NDFA__COLLAPSE');
  const counts = collapses ? [] : stateCounts(genautomata).map(({ name, states }) => `automaton ${name} ${states}\n`);
  const queryUnits = [...stdout.matchAll(/^ {6}\{"(.*)", \d+\}/gm)].map(([, name]) => name).sort();
  const tables = stdout.replace(/^#include .*/gm, '').replace(/if \((.+) \(insn, insn2\)\)/g, 'if (guard ("$1"))');

  return inScratch(async (cwd) => {
    writeFileSync(join(cwd, 'automata.inc'), tables, 'latin1');
    await runChecked('g++', ['-w', '-fpermissive', '-Wno-narrowing', '-I.', '-o', 'driver', DRIVER], { cwd });
    const driver = await runChecked(join(cwd, 'driver'), [`${walks}`, collapses ? '1' : '0', ...queryUnits]);
    return counts.join('') + driver.stdout;
  });
}
