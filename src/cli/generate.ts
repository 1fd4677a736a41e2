import type { Command } from 'commander';
import { examples, takesDescription, takesWatch } from './flags';
import { runGenerate, type GenerateFlags } from './generate-run';

export function addGenerate(program: Command): void {
  const command = takesDescription(program.command('generate').description("write a description's TypeScript modules"))
    .requiredOption('-o, --output <dir>', 'the folder for the modules')
    .option('--check', 'write nothing; print a diff of what is stale, and fail if anything is')
    .option('--depfile <file>', 'also write a rule for make or ninja that names the files read')
    .option('--stats', 'print the sizes of the tables, what causes them, and which split would help');
  takesWatch(command)
    .addHelpText('after', examples('machgen generate mycore/core.md -o tables --stats'))
    .action(async (paths: string[], flags: GenerateFlags) => {
      if (flags.output === '') command.error("error: option '-o, --output <dir>' needs a folder's name");
      await runGenerate(paths, flags);
    });
}
