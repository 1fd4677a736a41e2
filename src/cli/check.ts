import type { Command } from 'commander';
import { checkFiles } from '../driver/check';
import { STATUS, hasErrors, printDiagnostics, readingOptions, takesDescription, type ReadingFlags } from './common';
import { ProgressDisplay } from './progress';

interface Flags extends ReadingFlags {
  readonly json?: boolean;
  readonly strict?: boolean;
}

const JSON_VERSION = 1;

export function addCheck(program: Command): void {
  takesDescription(program.command('check').description("print a description's errors and warnings"))
    .option('--json', 'print them as JSON on standard output')
    .option('--strict', 'fail on warnings too')
    .addHelpText('after', '\nExample:\n  machgen check --strict gcc/config/mycore/mycore.md')
    .action(async (paths: string[], flags: Flags) => {
      const progress = new ProgressDisplay();
      const diagnostics = await checkFiles(paths, readingOptions(flags), progress.update);
      progress.clear();
      if (flags.json) process.stdout.write(`${JSON.stringify({ version: JSON_VERSION, diagnostics }, null, 2)}\n`);
      else printDiagnostics(diagnostics);
      const fails = flags.strict ? diagnostics.length > 0 : hasErrors(diagnostics);
      process.exitCode = fails ? STATUS.fault : STATUS.success;
    });
}
