import { InvalidArgumentError, type Command } from 'commander';
import { complaintAboutName } from '../check/names';
import type { ReadFile } from '../source/file';
import { count } from '../source/wording';
import { examples, readingOptions, takesDescription, takesWatch, type ReadingFlags } from './flags';
import { ProgressDisplay } from './progress';
import { STATUS, hasErrors, printDiagnostics } from './status';
import type { Outcome } from './watch';

interface Flags extends ReadingFlags {
  readonly json?: boolean;
  readonly strict?: boolean;
  readonly watch?: boolean;
  readonly disable?: string[];
  readonly W?: string[];
}

const JSON_VERSION = 1;

export function warningNames(text: string, earlier: string[] = []): string[] {
  const names = text.split(',').map((name) => name.trim());
  const complaint = names.map(complaintAboutName).find(Boolean);
  if (complaint) throw new InvalidArgumentError(complaint[0].toUpperCase() + complaint.slice(1));
  return [...earlier, ...names];
}

function negatedWarningName(text: string, earlier?: string[]): string[] {
  if (!text.startsWith('no-')) throw new InvalidArgumentError('Every warning is on; -Wno-NAME turns one off.');
  return warningNames(text.slice('no-'.length), earlier);
}

export function addCheck(program: Command): void {
  takesWatch(takesDescription(program.command('check').description("print a description's errors and warnings")))
    .option('--json', 'print them as JSON on standard output')
    .option('--strict', 'fail on warnings too')
    .option('--disable <name,...>', 'turn these warnings off; may be repeated', warningNames)
    .option('-W <no-name>', 'the same, as GCC spells it: -Wno-NAME', negatedWarningName)
    .addHelpText('after', examples('machgen check mycore/core.md --strict --disable unused-constant'))
    .action(async (paths: string[], flags: Flags) => {
      if (!flags.watch) return void (process.exitCode = (await run(paths, flags)).status);
      const { watch } = await import('./watch.js');
      await watch(({ readFile }) => run(paths, flags, readFile));
    });
}

async function run(paths: readonly string[], flags: Flags, readFile?: ReadFile): Promise<Outcome> {
  const { checkFiles } = await import('../driver/check.js');
  const disable = [...(flags.disable ?? []), ...(flags.W ?? [])];
  const progress = new ProgressDisplay();
  const diagnostics = await checkFiles(paths, { ...readingOptions(flags), readFile, disable }, progress.update);
  progress.clear();
  if (flags.json) process.stdout.write(`${JSON.stringify({ version: JSON_VERSION, diagnostics }, null, 2)}\n`);
  else printDiagnostics(diagnostics);
  const fails = flags.strict ? diagnostics.some(({ severity }) => severity !== 'note') : hasErrors(diagnostics);
  const summary = diagnostics.length === 0 ? 'nothing to report' : count(diagnostics.length, 'message');
  return { status: fails ? STATUS.fault : STATUS.success, summary };
}
