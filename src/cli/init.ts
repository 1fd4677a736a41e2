import type { Command } from 'commander';
import { examples } from './flags';

export function addInit(program: Command): void {
  const command = program
    .command('init')
    .description('start a small working description, with a sample to schedule')
    .argument('<dir>', 'the folder for them; it is made if need be, and no file in it is replaced');
  command.addHelpText('after', examples('machgen init newcore')).action(async (folder: string) => {
    if (folder === '') command.error("error: argument 'dir' needs a folder's name");
    const { runInit } = await import('./init-run.js');
    process.exitCode = runInit(folder);
  });
}
