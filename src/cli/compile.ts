import { InvalidArgumentError, Option, type Command } from 'commander';
import { LEVELS, MAX_THREADS, PASSES, type OptimizationLevel } from '../backend/options';
import { parseTransformFlag } from '../c/read/loop-requests';
import { Fault } from '../source/reporter';
import type { CompileFlags, RunFlags } from './compile-run';
import { collect, definition, examples, positiveInteger, takesCacheFlag, takesStateBudget, takesTarget } from './flags';
import type { LoopsFlags } from './loops-run';

/** As in other compilers, `-O` alone is `-O1`, and does not take the next word for its level. */
function takesBareLevel(command: Command): Command {
  const parse = command.parseOptions.bind(command);
  command.parseOptions = (words) => {
    const end = words.includes('--') ? words.indexOf('--') : words.length;
    const isBare = (at: number): boolean => at < end && words[at] === '-O' && !/^(\d+|s)$/.test(words[at + 1] ?? '');
    return parse(words.map((word, at) => (isBare(at) ? '-O1' : word)));
  };
  return command;
}

/** In `loops --emit-c code.c`, the one file is the program, and not the flag's. */
function takesProgramFromFlag(command: Command, ...keys: string[]): Command {
  const parse = command.parseOptions.bind(command);
  command.parseOptions = (words) => {
    const parsed = parse(words);
    const key = keys.find((key) => /\.[ci]$/.test(String(command.getOptionValue(key))));
    // Operands before the first flag stay with the parent, after the command's name.
    const earlier = command.parent!.args.length - words.length - 1;
    if (key !== undefined && earlier + parsed.operands.length + parsed.unknown.length === 0) {
      parsed.operands.push(command.getOptionValue(key) as string);
      command.setOptionValue(key, true);
    }
    return parsed;
  };
  return command;
}

/** Commander has no syntax for a long flag with one dash. */
const fastMathOption = (): Option =>
  Object.assign(new Option('--fast-math', 'let floating-point sums, products and extremes be reordered'), {
    short: '-ffast-math',
    flags: '-ffast-math',
  });

function threadCount(text: string): number {
  if (positiveInteger(text) > MAX_THREADS) throw new InvalidArgumentError(`It must be at most ${MAX_THREADS}.`);
  return Number(text);
}

function seed(text: string): number {
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 0 to ${Number.MAX_SAFE_INTEGER}.`);
}

function transformFlag(text: string, earlier: string[] = []): string[] {
  try {
    parseTransformFlag(text);
  } catch (error) {
    throw error instanceof Fault
      ? new InvalidArgumentError(`At column ${error.span.start + 1}: ${error.message}`)
      : error;
  }
  return [...earlier, text];
}

const takesProgram = (command: Command, level: OptimizationLevel = '0'): Command =>
  takesStateBudget(takesCacheFlag(takesTarget(takesBareLevel(command))))
    .argument('<file.c>', 'C, or preprocessed C as FILE.i; - for standard input')
    .option('--hooks <file>', "a module that exports the target's backend hooks (default: its own hooks.ts)")
    .addOption(
      new Option('-O, --optimize <level>', 'how much to optimize; s is for size').choices(LEVELS).default(level),
    )
    .addOption(fastMathOption())
    .option('--parallel <threads>', 'share independent loops among this many threads, through libgomp', threadCount)
    .option(
      '--transform <[where:]steps>',
      "reorder loop nests, as in '12: interchange tile(32, 32)'; may be repeated",
      transformFlag,
    )
    .option('--openscop <file>', 'check the scatterings of an OpenScop file, and apply them')
    .option(
      '-I, --include <dir>',
      'search this folder first for headers and included descriptions; may be repeated',
      collect,
    )
    .option('-D, --define <name[=value]>', 'a macro for the preprocessor; may be repeated', definition)
    .option(
      '--target-define <name[=value]>',
      "a macro for the description's C conditions; may be repeated",
      definition,
    );

const takesProfile = (command: Command): Command =>
  takesProgram(command).option('--profile <file>', "weigh the cases of switches by what 'run --write-profile' counted");

// The backend is loaded only when it is needed, so that the other commands start sooner.

export function addCompile(program: Command): void {
  const command = takesProfile(program.command('compile').description('compile C to assembly for GNU as'))
    .option('-o, --output <file>', 'write the assembly here (default: standard output, unless --dump has it)')
    .addOption(new Option('--dump <pass>', 'print the plans of the switches, or the RTL after a pass').choices(PASSES))
    .addHelpText('after', examples('machgen compile code.c --target rv64 -O2 -o code.s'))
    .action(async (input: string, flags: CompileFlags) => {
      const { runCompile } = await import('./compile-run.js');
      process.exitCode = await runCompile(input, flags, (message) => command.error(`error: ${message}`));
    });
}

export function addRun(program: Command): void {
  const command = takesProfile(
    program.command('run').description("compile C and execute it in the simulator; the status is the program's"),
  )
    .argument('[argument...]', "the program's own, after --")
    .option('--steps <count>', 'stop after this many instructions (default: 1000000000)', positiveInteger)
    .option('--seed <number>', 'chooses the order in which threads take turns (default: 1)', seed)
    .option('--thread-limit <count>', 'give no team more threads than this, whatever it asks for', threadCount)
    .option('--write-profile <file>', 'count the values that each switch meets')
    .option('-q, --quiet', 'do not report instructions and cycles')
    .addHelpText('after', examples('machgen run code.c --target rv64 -O2 -- 1000'))
    .action(async (input: string, words: string[], flags: RunFlags) => {
      const { runProgram } = await import('./compile-run.js');
      process.exitCode = await runProgram(input, words, flags, (message) => command.error(`error: ${message}`));
    });
}

export function addLoops(program: Command): void {
  const command = takesProgram(
    program.command('loops').description('show the dependences of each loop nest, what was done, and why not more'),
    '3',
  )
    .option('--json', 'print the report as JSON')
    .option(
      '--emit-c [file]',
      'print the program as C, transformed but not vectorized (default: in place of the report)',
    )
    .option(
      '--emit-openscop [file]',
      'print the affine nests of the source as OpenScop (default: in place of the report)',
    )
    .addHelpText('after', examples('machgen loops code.c --target aarch64 --parallel 4'))
    .action(async (input: string, flags: LoopsFlags) => {
      const { runLoops } = await import('./loops-run.js');
      process.exitCode = await runLoops(input, flags, (message) => command.error(`error: ${message}`));
    });
  takesProgramFromFlag(command, 'emitC', 'emitOpenscop');
}
