// Runs genautomata, and gets a trace from the C++ that it prints by compiling it with driver.cc.
import { ensurePackages } from '../support/apt';
import { type Finished, hasCommand, run } from '../support/process';
import { inScratch } from '../support/scratch';
import { FULL_WALKS } from '../trace';
import { generatorPath } from './generators';
import { EMPTY_TRACE, type Recognizer, capturesOf, sizeLines, withDriver } from './recognizer';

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

export function gccRecognizer(genautomata: Finished): Recognizer {
  const { status, stdout: source, stderr } = genautomata;
  if (status !== 0) throw new Error(`genautomata failed\n${stderr}`);
  return {
    source,
    flags: ['-w', '-fpermissive', '-Wno-narrowing'],
    automata: stateCounts(genautomata),
    collapses: source.includes('NDFA__COLLAPSE'),
    latencies: /default_latencies\[\] =([^}]*)/.exec(source)?.[1].match(/\d+/g) ?? [],
    queryUnits: capturesOf(source, /^ {6}\{"(.*)", \d+\}/gm),
    guards: capturesOf(source, /if \(!?(\w+) \(insn, insn2\)\)/g),
  };
}

export async function gccAutomataTrace(genautomata: Finished, walks = FULL_WALKS): Promise<string> {
  const recognizer = gccRecognizer(genautomata);
  if (recognizer.latencies.length === 0) return EMPTY_TRACE;
  return sizeLines(recognizer) + (await withDriver(recognizer, (drive) => drive('trace', walks)));
}
