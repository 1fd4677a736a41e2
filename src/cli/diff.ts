import type { Command } from 'commander';
import type { DiffFlags } from './diff-run';
import { definition, examples, positiveInteger, takesReadingFlags } from './flags';

const SIDE = 'a description, a generated folder, a built-in target, or REVISION:PATH in git';

export function addDiff(program: Command): void {
  const command = program
    .command('diff')
    .description('show what changed in meaning between two descriptions; the status is 1 if anything did')
    .argument('<old>', SIDE)
    .argument('<new>', 'likewise')
    .option('--all', 'cut no list short')
    .option('--json', 'print everything as JSON')
    .option('--budget <steps>', 'of the search for a sequence that shows changed hazards', positiveInteger)
    .option('--on <file>', 'also schedule this input for both, and show which blocks get faster or slower')
    .option('--cpu <name>', 'with --on: the core, where the description has several')
    .option('-D, --define <name[=value]>', "with --on: a macro for the description's C; may be repeated", definition)
    .option('--hooks <file>', 'with --on: a module that supplies C functions and bypass guards');
  takesReadingFlags(command)
    .addHelpText('after', examples('machgen diff HEAD:./mycore/core.md mycore/core.md --on mycore/sample.s'))
    .action(async (old: string, fresh: string, flags: DiffFlags) => {
      // Loaded only now, so that the other commands start sooner.
      const { runDiff } = await import('./diff-run.js');
      process.exitCode = await runDiff({ old, new: fresh }, flags, (message) => command.error(`error: ${message}`));
    });
}
