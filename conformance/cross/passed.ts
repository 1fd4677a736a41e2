// What has passed once, in this run or an earlier one, is not run again while its very text stays the same.
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Platform } from './platforms';
import { type Sources, execute } from './toolchain';
import { passedOutputsPath } from './torture-programs';

export function hashOf(texts: Iterable<string>): string {
  return createHash('sha256')
    .update([...texts].join('\0'))
    .digest('hex');
}

/** Gives the fault that `attempt` finds, unless the same texts are known to have none. */
export type Remembering = <Fault>(
  texts: Iterable<string>,
  attempt: () => Promise<Fault | undefined>,
) => Promise<Fault | undefined>;

export function remembering(platform: Platform): Remembering {
  const path = passedOutputsPath(platform);
  mkdirSync(dirname(path), { recursive: true });
  const passed = new Set(existsSync(path) ? readFileSync(path, 'utf8').split('\n') : []);
  return async (texts, attempt) => {
    const hash = hashOf(texts);
    if (passed.has(hash)) return undefined;
    const fault = await attempt();
    if (fault === undefined) {
      passed.add(hash);
      appendFileSync(path, `${hash}\n`);
    }
    return fault;
  };
}

export function rememberingRunner(platform: Platform): (sources: Sources) => Promise<string | undefined> {
  const remember = remembering(platform);
  return (sources) => remember(sources.values(), async () => (await execute(platform, sources)).fault);
}
