import { Option, type Command } from 'commander';
import { LEVELS, PASSES } from '../backend/options';
import { collect, definition, positiveInteger, takesCacheFlag, takesStateBudget, takesTarget } from './common';
import type { CompileFlags, RunFlags } from './run-compile';

const takesProgram = (command: Command): Command =>
  takesStateBudget(
    takesCacheFlag(takesTarget(command.argument('<file.c>', 'C, or preprocessed C as FILE.i; - for standard input'))),
  )
    .option('--hooks <file>', "a module that exports the target's backend hooks (default: its own hooks.ts)")
    .addOption(new Option('-O, --optimize <level>', 'how much to optimize; s is for size').choices(LEVELS).default('0'))
    .option(
      '-I, --include <dir>',
      'search this folder first for headers and included descriptions; may be repeated',
      collect,
    )
    .option('-D, --define <name[=value]>', 'a macro for the preprocessor; may be repeated', definition)
    .option('--target-define <name[=value]>', "a macro for the description's C conditions; may be repeated", definition)
    .option('--profile <file>', "weigh the cases of switches by what 'run --write-profile' counted");

// The backend is loaded only when it is needed, so that the other commands start sooner.

export function addCompile(program: Command): void {
  const command = takesProgram(program.command('compile').description('compile C to assembly for GNU as'))
    .option('-o, --output <file>', 'write the assembly here (default: standard output, unless --dump has it)')
    .addOption(new Option('--dump <pass>', 'print the plans of the switches, or the RTL after a pass').choices(PASSES))
    .addHelpText('after', '\nExample:\n  machgen compile lexer.c --target mycore.md -O2 -o lexer.s --dump switch')
    .action(async (input: string, flags: CompileFlags) => {
      const { runCompile } = await import('./run-compile.js');
      process.exitCode = await runCompile(input, flags, (message) => command.error(`error: ${message}`));
    });
}

export function addRun(program: Command): void {
  const command = takesProgram(
    program.command('run').description("compile C and execute it in the simulator; the status is the program's"),
  )
    .argument('[argument...]', "the program's own, after --")
    .option('--steps <count>', 'stop after this many instructions (default: 1000000000)', positiveInteger)
    .option('--write-profile <file>', 'count the values that each switch meets')
    .option('-q, --quiet', 'do not report instructions and cycles')
    .addHelpText('after', '\nExample:\n  machgen run sieve.c --target mycore.md -O2 -- 1000')
    .action(async (input: string, words: string[], flags: RunFlags) => {
      const { runProgram } = await import('./run-compile.js');
      process.exitCode = await runProgram(input, words, flags, (message) => command.error(`error: ${message}`));
    });
}
