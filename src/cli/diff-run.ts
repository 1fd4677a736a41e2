import type { Both } from '../diff/model';
import { formatDifference } from '../diff/text/format';
import { diffTargets } from '../driver/diff';
import { loadHooks } from '../driver/load-target';
import { catchingUsage, definesOf, readInput } from './consumer';
import { readingOptions, type ReadingFlags } from './flags';
import { ProgressDisplay } from './progress';
import { STATUS, printDiagnostics, type WrongCall } from './status';

export interface DiffFlags extends ReadingFlags {
  readonly all?: boolean;
  readonly json?: boolean;
  readonly budget?: number;
  readonly on?: string;
  readonly cpu?: string;
  readonly define?: string[];
  readonly hooks?: string;
}

export async function runDiff(specs: Both<string>, flags: DiffFlags, wrongCall: WrongCall): Promise<number> {
  const { cpu, define, hooks, budget } = flags;
  if (flags.on === undefined && (cpu ?? define ?? hooks) !== undefined)
    wrongCall('--cpu, -D and --hooks are for --on; without it, all cores are compared');
  const on = flags.on === undefined ? undefined : readInput(flags.on);
  if (flags.on !== undefined && !on) return STATUS.fault;

  return catchingUsage(wrongCall, async () => {
    const configuration = {
      cpu,
      defines: definesOf(define),
      hooks: hooks === undefined ? undefined : loadHooks(hooks),
    };
    const options = { ...readingOptions(flags), ...configuration, budget, on };
    const progress = new ProgressDisplay();
    const { difference, diagnostics } = await diffTargets(specs, options, progress.update).finally(() =>
      progress.clear(),
    );
    printDiagnostics(diagnostics);
    if (!difference) return STATUS.fault;
    process.stdout.write(
      flags.json ? `${JSON.stringify(difference, null, 2)}\n` : formatDifference(difference, flags.all ?? false),
    );
    return difference.differs ? STATUS.fault : STATUS.success;
  });
}
