// Edits a description step by step, kills some runs, and holds each cached run against a cold one.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, watch, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Dice } from '../../test/support/dice';
import { commandArgs } from '../machgen';
import { run } from '../support/process';
import { inScratch } from '../support/scratch';
import { EDITS, type Files } from './edits';

interface Series {
  files: Files;
  roots: readonly string[];
  seed: number;
  steps: number;
}

interface Tally {
  /** The steps at which the cached run was not the cold one. */
  differences: string[];
  faulty: number;
  killed: number;
}

/** Reads as Latin-1, which keeps every byte. */
export const filesIn = (folder: string): Files =>
  new Map(
    existsSync(folder) ? readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'latin1')]) : [],
  );

export function writeFiles(folder: string, files: Files): void {
  for (const [path, text] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text, 'latin1');
  }
}

/** Kills the run at the nth thing that it does to the cache, and says whether it got that far. */
async function killedRun(args: string[], cwd: string, cache: string, nth: number): Promise<boolean> {
  const child = spawn(process.execPath, args, {
    cwd,
    env: { ...process.env, MACHGEN_CACHE_DIR: cache },
    stdio: 'ignore',
  });
  let left = nth;
  const watcher = watch(cache, (_, name) => name?.endsWith('.tmp') && --left === 0 && child.kill('SIGKILL'));
  const [, signal] = await once(child, 'exit');
  watcher.close();
  return signal !== null;
}

export function runSeries({ files: original, roots, seed, steps }: Series): Promise<Tally> {
  return inScratch(async (scratch) => {
    const [cached, cold, cache] = ['cached', 'cold', 'cache'].map((name) => join(scratch, name));
    for (const folder of [cached, cold, cache]) mkdirSync(folder);
    const args = commandArgs([
      'generate',
      ...roots.map((root) => `../${root}`),
      '-o',
      '.',
      '--stats',
      '--depfile',
      'deps',
    ]);

    async function observe(folder: string, ...flags: string[]) {
      const finished = await run(process.execPath, [...args, ...flags], {
        cwd: folder,
        env: { MACHGEN_CACHE_DIR: cache },
      });
      return { isFaulty: finished.status !== 0, all: JSON.stringify([finished, [...filesIn(folder)]]) };
    }

    const dice = new Dice(seed);
    const tally: Tally = { differences: [], faulty: 0, killed: 0 };
    let sound = original;
    for (let step = 0; step <= steps; step++) {
      const edit = step === 0 ? 'none' : dice.pick(Object.keys(EDITS));
      const files = step === 0 ? original : EDITS[edit](sound, dice);
      writeFiles(scratch, files);
      if (step % 2 === 0 && (await killedRun(args, cached, cache, 1 + dice.below(9)))) tally.killed++;
      if (dice.oneIn(4)) for (const folder of [cached, cold]) rmSync(join(folder, 'recog.ts'), { force: true });

      const expected = await observe(cold, '--no-cache');
      for (const attempt of ['first', 'unchanged'])
        if ((await observe(cached)).all !== expected.all)
          tally.differences.push(`step ${step} (${edit}), ${attempt} run`);
      if (expected.isFaulty) tally.faulty++;
      else sound = files;
    }
    return tally;
  });
}
