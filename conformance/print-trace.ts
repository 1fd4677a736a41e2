import { ensureDriverCompiler, gccAutomataTrace, runGenautomata } from './gcc/automata';
import { ensureGenerators } from './gcc/generators';
import { gccInsns } from './gcc/insns';
import { descriptionOf, ensureSources } from './gcc/sources';
import { type Traces, machgenTraces } from './machgen';
import { insnsTrace } from './trace';

async function gccTrace(kind: keyof Traces, port: string, files: string[]): Promise<string> {
  await ensureGenerators(port);
  if (kind === 'insns') return insnsTrace(await gccInsns(port, files));
  await ensureDriverCompiler();
  return gccAutomataTrace(await runGenautomata(port, files));
}

/** With `files`, traces those in place of the port's own description; the port then only chooses GCC's generators. */
export async function printTrace(
  kind: keyof Traces,
  side: 'gcc' | 'machgen',
  port: string,
  files: string[],
): Promise<void> {
  if (files.length === 0) {
    await ensureSources();
    files = descriptionOf(port);
  }
  // Unlike a direct write, console.log does not throw when `head` closes the pipe.
  const trace = side === 'gcc' ? await gccTrace(kind, port, files) : (await machgenTraces(files))[kind];
  console.log(trace.trimEnd());
}
