// Builds an insn-automata.cc, GCC's or ours, with driver.cc.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runChecked } from '../support/process';
import { inScratch } from '../support/scratch';
import { FULL_WALKS } from '../trace';

/** The text of the file, and what the rest of a compiler would know about it. */
export interface Recognizer {
  source: string;
  /** What it takes to compile. */
  flags: readonly string[];
  automata: readonly { name: string; states: number }[];
  collapses: boolean;
  latencies: readonly string[];
  queryUnits: readonly string[];
  guards: readonly string[];
}

/** driver.cc describes the modes. */
export type Drive = (mode: 'trace' | 'collapsing' | 'interface' | 'time', walks?: number) => Promise<string>;

export const capturesOf = (text: string, pattern: RegExp): string[] =>
  [...text.matchAll(pattern)].map(([, captured]) => captured);

let driverObject: Promise<string> | undefined;

async function compileDriver(): Promise<string> {
  const cwd = mkdtempSync(join(tmpdir(), 'machgen-driver-'));
  process.on('exit', () => rmSync(cwd, { recursive: true, force: true }));
  await runChecked('g++', ['-O2', '-c', join(__dirname, 'driver.cc')], { cwd });
  return join(cwd, 'driver.o');
}

/** Writes the file into `folder` with stand-ins for its headers, and gives the arguments with which g++ compiles it. */
export function prepare({ source, flags, guards }: Recognizer, folder: string): string[] {
  const write = (name: string, text: string) => writeFileSync(join(folder, name), text, 'latin1');
  for (const header of capturesOf(source, /^#include "(.*)"/gm)) write(header, '');
  write('tm_p.h', [...new Set(guards)].map((name) => `GUARD(${name})\n`).join(''));
  write('insn-automata.cc', source);
  return [...flags, '-include', join(__dirname, 'host.h'), 'insn-automata.cc'];
}

export function withDriver<Result>(
  recognizer: Recognizer,
  work: (drive: Drive) => Promise<Result>,
  flags: readonly string[] = [],
): Promise<Result> {
  const { collapses, latencies, queryUnits } = recognizer;
  return inScratch(async (cwd) => {
    const driver = await (driverObject ??= compileDriver());
    await runChecked('g++', [...prepare(recognizer, cwd), ...flags, driver, '-o', 'driver'], { cwd });
    return work(async (mode, walks = FULL_WALKS) => {
      const args = [mode, `${walks}`, collapses ? '1' : '0', latencies.join(), ...queryUnits.toSorted()];
      return (await runChecked(join(cwd, 'driver'), args)).stdout;
    });
  });
}

/** The lines that a trace has before those of the driver. */
export const sizeLines = ({ automata, collapses }: Recognizer): string =>
  collapses ? '' : automata.map(({ name, states }) => `automaton ${name} ${states}\n`).join('');

export const EMPTY_TRACE = 'reservations 0\n';
