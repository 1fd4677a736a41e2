import { Command, Option, type ParseOptionsResult } from 'commander';
import type { AutomataOption } from '../description/pipeline/model';
import { examples, takesReadingFlags, type ReadingFlags } from './flags';

const GCC_FLAGS: Readonly<Record<AutomataOption, string>> = {
  ndfa: "keep all of an insn's alternatives open",
  'collapse-ndfa': 'let the compiler settle those on one',
  'no-minimization': 'do not merge equivalent states',
  'no-comb-vect': 'no effect: these tables have no comb vector',
  w: 'make some faults of the pipeline warnings',
  v: 'also list the states in FILE.dfa, in the current folder',
  stats: 'print the sizes of the automata',
  time: 'print how long each took',
  progress: 'print a line as each is built',
};
const NAMES = Object.keys(GCC_FLAGS) as AutomataOption[];
/** GCC knows it, only to refuse it. */
const SPLIT = 'split';

/** GCC's long flags have one dash, which commander would read as a run of short ones. */
class GccCommand extends Command {
  override parseOptions(args: string[]): ParseOptionsResult {
    const end = args.includes('--') ? args.indexOf('--') : args.length;
    const isGccFlag = (arg: string): boolean => [...NAMES, SPLIT].some((name) => arg === `-${name}`);
    return super.parseOptions(args.map((arg, at) => (at < end && isGccFlag(arg) ? `-${arg}` : arg)));
  }
}

export function addGenautomata(program: Command): void {
  const command = new GccCommand('genautomata')
    .copyInheritedSettings(program)
    .description("print insn-automata.cc for a build of GCC, in place of GCC's program")
    .argument('[file.md...]', 'read in order, as one description; - or none for standard input');
  program.addCommand(takesReadingFlags(command));

  const automataOptions: AutomataOption[] = [];
  for (const name of NAMES)
    command.addOption(new Option(`--${name}`).hideHelp()).on(`option:${name}`, () => automataOptions.push(name));
  command.addOption(new Option(`--${SPLIT}`).hideHelp()).on(`option:${SPLIT}`, () => {
    command.error('error: -split is refused, as in GCC; automata are split by themselves past --state-budget');
  });

  const help = [
    ...['', "GCC's flags, each as (automata_option ...) in the description:"],
    ...NAMES.map((name) => `  -${name.padEnd(17)}${GCC_FLAGS[name]}`),
    examples('machgen genautomata mycore/core.md > insn-automata.cc'),
  ];
  command.addHelpText('after', help.join('\n')).action(async (paths: string[], flags: ReadingFlags) => {
    if (paths.filter((path) => path === '-').length > 1) command.error('error: standard input can be read only once');
    const { runGenautomata } = await import('./genautomata-run.js');
    process.exitCode = await runGenautomata(paths.length > 0 ? paths : ['-'], flags, automataOptions);
  });
}
