// llvm-mca as a judge with a model of its own: the cycles of one pass through each stretch of straight code.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensurePackages } from '../support/apt';
import { hasCommand, runChecked } from '../support/process';
import { inScratch } from '../support/scratch';
import { isInstruction, statementsOf } from './assembly-lines';
import type { Platform } from '../cross/platforms';
import type { Sources } from '../cross/toolchain';

const MCA = 'llvm-mca-19';
const ONE_QUIET_PASS = ['-iterations=1', '-instruction-info=0', '-resource-pressure=0'];

interface McaTotals {
  instructions: number;
  cycles: number;
  /** The wall time of the process. */
  seconds: number;
}

export async function ensureMca(): Promise<void> {
  if (!(await hasCommand(MCA))) await ensurePackages(['llvm-19'], `Put LLVM 19's llvm-mca on the PATH as ${MCA}.`);
}

/** Jumps and calls end a region and are left out, since llvm-mca does not follow them. */
function regionsOf({ transfer }: Platform, sources: Sources): string[][] {
  const regions: string[][] = [[]];
  for (const statement of [...sources.values()].flatMap(statementsOf)) {
    if (/^(\.L\d+|\w[\w.]*):/.test(statement) || transfer.test(statement)) regions.push([]);
    else if (isInstruction(statement)) regions[regions.length - 1].push(statement);
  }
  return regions.filter((region) => region.length > 0);
}

export function runMca(platform: Platform, sources: Sources): Promise<McaTotals> {
  const marked = regionsOf(platform, sources).map((lines) => `# LLVM-MCA-BEGIN\n${lines.join('\n')}\n# LLVM-MCA-END\n`);
  return inScratch(async (scratch) => {
    const input = join(scratch, 'regions.s');
    writeFileSync(input, marked.join(''), 'latin1');
    const start = performance.now();
    const { stdout } = await runChecked(MCA, [...platform.mcaFlags, ...ONE_QUIET_PASS, input]);
    const seconds = (performance.now() - start) / 1000;
    const total = (label: string) =>
      [...stdout.matchAll(new RegExp(`^${label}: +(\\d+)`, 'gm'))].reduce((sum, [, count]) => sum + Number(count), 0);
    return { instructions: total('Instructions'), cycles: total('Total Cycles'), seconds };
  });
}
