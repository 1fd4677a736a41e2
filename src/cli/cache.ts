import { Argument, type Command } from 'commander';
import { examples } from './flags';

export function addCache(program: Command): void {
  program
    .command('cache')
    .description('show or clear what is kept from earlier runs')
    .addArgument(new Argument('[action]', 'what to do').choices(['show', 'clear']).default('show'))
    .option('--clear', "the same as 'clear'")
    .addHelpText(
      'after',
      "\nThe cache is in $MACHGEN_CACHE_DIR, or else in the user's cache folder. $MACHGEN_CACHE_MB bounds its size.",
    )
    .addHelpText('after', examples('machgen cache clear'))
    .action(async (action: string, flags: { clear?: boolean }) => {
      const { runCache } = await import('./cache-run.js');
      process.exitCode = runCache(action === 'clear' || flags.clear ? 'clear' : 'show');
    });
}
