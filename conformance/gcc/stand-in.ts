// Runs `machgen genautomata`.
import { commandArgs } from '../machgen';
import { runChecked } from '../support/process';
import { type Recognizer, capturesOf } from './recognizer';

/** The warnings that GCC is built with, as errors. */
const STRICT = [
  ...['-std=c++11', '-fno-exceptions', '-fno-rtti', '-W', '-Wall', '-Wwrite-strings', '-Wcast-qual', '-pedantic'],
  ...['-Wno-long-long', '-Wno-variadic-macros', '-Wno-overlength-strings', '-Werror'],
];

export const standInArgs = (args: readonly string[]): string[] => commandArgs(['genautomata', '--no-cache', ...args]);

export async function ourRecognizer(args: readonly string[]): Promise<Recognizer> {
  const { stdout: source } = await runChecked(process.execPath, standInArgs(args));
  const rowsOf = (array: string) => new RegExp(` ${array}\\[\\].*\\n([^]*?)^};`, 'm').exec(source)?.[1] ?? '';
  return {
    source,
    flags: STRICT,
    automata: [...source.matchAll(/^\/\/ Automaton "(.*)": (\d+) states/gm)].map(([, name, states]) => ({
      name,
      states: Number(states),
    })),
    collapses: source.includes('const0_rtx'),
    latencies: capturesOf(rowsOf('reservations'), /^ {2}\{ (\d+)/gm),
    queryUnits: capturesOf(rowsOf('query_units'), /^ {2}\{ "(.*)"/gm),
    guards: capturesOf(source, /return !?(\w+) \(machgen_producer/g),
  };
}

const FORMS = {
  factored: /^\/\/ Automaton .*, part 2: /m,
  simulated: /^\/\/ Automaton .*: simulated$/m,
  'simulated ndfa': /^ {2}= \{ \d+, true, kept_on_advance/m,
  'searching for delays': /^delay_by_search /m,
};
export type Form = keyof typeof FORMS;
export const ALL_FORMS = Object.keys(FORMS) as Form[];

/** What the C++ has beside whole tables. */
export const formsIn = (source: string): Form[] => ALL_FORMS.filter((form) => FORMS[form].test(source));
