import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { diagnosticsOf } from '../support/describe';

const samples = ['valid', 'invalid'].flatMap((folder) =>
  readdirSync(join(__dirname, '../cases', folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => readFileSync(join(__dirname, '../cases', folder, name), 'utf8').match(/\s+|\w+|[^]/g)),
);
const pieces = [...new Set(samples.flat()), '', '(nil)', '""', '[]', '-1', '()'];

test('a damaged description gets located messages, never a crash', async () => {
  const edit = fc.tuple(fc.nat(), fc.nat({ max: 3 }), fc.constantFrom(...pieces));
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...samples),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      async (sample, edits) => {
        const damaged = [...sample];
        for (const [at, removed, inserted] of edits) damaged.splice(at % damaged.length, removed, inserted);
        const lines = damaged.join('').split('\n');
        for (const { file, line, sourceLine } of await diagnosticsOf(damaged.join(''))) {
          expect([file, sourceLine]).toEqual(['main.md', lines[line - 1]]);
        }
      },
    ),
    { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 1500), unbiased: true },
  );
}, 600_000);
