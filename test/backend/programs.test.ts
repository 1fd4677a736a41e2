// Each file of programs/ must end with status 0 on each target at each level.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { TARGETS, failureOf, runC } from '../support/compile';

const FOLDER = join(__dirname, 'programs');

describe.each(TARGETS)('on %s', (target) => {
  test.each(readdirSync(FOLDER))('%s', async (name) => {
    const source = readFileSync(join(FOLDER, name), 'utf8');
    for (const level of ['0', '2', 's'] as const) {
      const failure = failureOf(await runC(source, target, level, { path: name, steps: 5_000_000 }));
      expect(failure && `-O${level}: ${failure}`).toBe('');
    }
  });
});
