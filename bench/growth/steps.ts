// Work as V8 counts it for coverage: calls, and runs of blocks. Unlike time, it owes nothing to warming up or to the host.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Profiler } from 'node:inspector';

/** By function, as its name and place. */
export type Steps = ReadonlyMap<string, number>;

/** The build's stored bytecode has no counters. V8 refuses it under other flags, and this is one that does no harm. */
const WITHOUT_STORED_CODE = '--stack-trace-limit=11';

/** A command that runs Node so that each thread leaves its counts in the folder. */
export const counting = (folder: string): string[] => [
  'env',
  `NODE_V8_COVERAGE=${folder}`,
  `NODE_OPTIONS=${WITHOUT_STORED_CODE}`,
];

export function readSteps(folder: string): Steps {
  const steps = new Map<string, number>();
  for (const name of readdirSync(folder)) {
    const { result } = JSON.parse(readFileSync(join(folder, name), 'utf8')) as { result: Profiler.ScriptCoverage[] };
    for (const { url, functions } of result) {
      for (const { functionName, ranges, isBlockCoverage } of functions) {
        // The initializers of fields, which V8 names in angle brackets, are only ever counted as calls.
        if (url.includes('/dist/') && ranges[0].count > 0 && !isBlockCoverage && /^\w/.test(functionName))
          throw new Error(`the blocks of ${functionName} in ${url} were not counted`);
        const key = `${functionName || 'a function'} at byte ${ranges[0].startOffset} of ${url.replace(/.*\/dist\//, '')}`;
        steps.set(
          key,
          ranges.reduce((sum, { count }) => sum + count, steps.get(key) ?? 0),
        );
      }
    }
  }
  return steps;
}

interface Excess {
  /** Of all the steps of the larger run. */
  readonly share: number;
  /** The function with most of them. */
  readonly culprit: string;
}

/** It runs only on a block that the list scheduler cannot prove, and its budget and its limit on a block bound it. */
const BOUNDED_SEARCH = /schedule\/search\/(?:optimal|bounds|ties)\.js$/;

/** The steps that functions take beyond `factor` times their own in the smaller run. */
export function excessOf(small: Steps, large: Steps, factor: number): Excess {
  let [all, excess, most, culprit] = [0, 0, 0, 'none'];
  for (const [name, count] of large) {
    if (BOUNDED_SEARCH.test(name)) continue;
    const beyond = Math.max(count - factor * (small.get(name) ?? 0), 0);
    all += count;
    excess += beyond;
    if (beyond > most) [most, culprit] = [beyond, name];
  }
  return { share: excess / all, culprit };
}
