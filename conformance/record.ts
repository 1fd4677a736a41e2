// expected.json: what GCC's generators give for each port, so that checking a port needs no build of GCC.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensureDriverCompiler, gccAutomataTrace, runGenautomata, stateCounts } from './gcc/automata';
import { ensureGenerators } from './gcc/generators';
import { gccInsns } from './gcc/insns';
import { descriptionOf } from './gcc/sources';
import { insnsTrace } from './trace';

const FILE = join(__dirname, 'expected.json');

export interface Expected {
  /** The three counts are for the reader; the hashes are what is compared. */
  insns: number;
  reservations: number;
  states: number;
  insnsTrace: string;
  automataTrace: string;
}

export function hashOf(trace: string): string {
  return createHash('sha256').update(trace).digest('hex').slice(0, 24);
}

export function readExpected(): Record<string, Expected> {
  return JSON.parse(readFileSync(FILE, 'utf8')) as Record<string, Expected>;
}

async function askGcc(port: string): Promise<Expected> {
  await ensureGenerators(port);
  const files = descriptionOf(port);
  const [insns, genautomata] = await Promise.all([gccInsns(port, files), runGenautomata(port, files)]);
  const automataTrace = await gccAutomataTrace(genautomata);
  return {
    insns: insns.length,
    reservations: Number(/^reservations (\d+)$/m.exec(automataTrace)![1]),
    states: stateCounts(genautomata).reduce((sum, { states }) => sum + states, 0),
    insnsTrace: hashOf(insnsTrace(insns)),
    automataTrace: hashOf(automataTrace),
  };
}

export async function recordExpected(ports: readonly string[]): Promise<void> {
  await ensureDriverCompiler();
  const table = readExpected();
  for (const port of ports) {
    const fresh = await askGcc(port);
    console.log(
      `${port.padEnd(11)} ${JSON.stringify(fresh) === JSON.stringify(table[port]) ? 'unchanged' : 'changed'}`,
    );
    table[port] = fresh;
    // All the ports take half an hour, so what is done is saved at once.
    writeFileSync(FILE, JSON.stringify(table, null, 2) + '\n');
  }
}
