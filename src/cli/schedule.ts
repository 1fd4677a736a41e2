import { InvalidArgumentError, Option, type Command } from 'commander';
import { definition, examples, takesReadingFlags, takesTarget } from './flags';
import type { ScheduleFlags } from './schedule-run';

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export function addSchedule(program: Command): void {
  const command = program
    .command('schedule')
    .description("reorder code for a description's pipeline, and show its timeline")
    .argument('<input>', "assembly (GCC's needs -dP), or a list of RTL insns or of reservations; - for standard input");
  takesTarget(command)
    .option('-D, --define <name[=value]>', "a macro for the description's C conditions; may be repeated", definition)
    .option('--hooks <file>', 'a module that supplies C functions and bypass guards')
    .option('--keep-order', 'only time the code as it is given')
    .addOption(
      new Option('--budget <steps>', 'of branch and bound on each block; 0 for list scheduling alone')
        .argParser(wholeNumber)
        .conflicts('keepOrder'),
    )
    .addOption(
      new Option(
        '--adjust-offsets',
        'let a load or store pass the increment of its base, by changing its offset',
      ).conflicts('keepOrder'),
    )
    .option('--modulo', 'also show a modulo schedule for each loop of one block')
    .option('-o, --output <file>', 'write the reordered input')
    .option('--html <file>', 'write the timeline as a page')
    .option('--json', 'print JSON in place of the timeline');
  takesReadingFlags(command)
    .addHelpText('after', examples('machgen schedule mycore/sample.s --target mycore/core.md -o fast.s'))
    .action(async (input: string, flags: ScheduleFlags) => {
      // Loaded only now, so that the other commands start sooner.
      const { runSchedule } = await import('./schedule-run.js');
      process.exitCode = await runSchedule(input, flags, (message) => command.error(`error: ${message}`));
    });
}
