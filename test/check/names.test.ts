import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { WARNING_NAMES } from '../../src/check/names';
import { TOLERATED } from '../../src/description/pipeline/model';
import { ROOT } from '../support/cli';

const read = (...path: string[]) => readFileSync(join(ROOT, ...path), 'utf8');
const sorted = (names: Iterable<string>) => [...names].sort();

test('the manual has one entry for each warning', () => {
  const entries = read('docs/warnings.md')
    .split("## On GCC's ports")[0]
    .matchAll(/^\| `([a-z\d-]+)` +\| \S/gm);
  expect(sorted(Array.from(entries, ([, name]) => name))).toEqual(sorted(WARNING_NAMES));
});

test('the registry has just the warnings that reading and checking raise', () => {
  const sources = ['src/check', 'src/description', 'src/tables'].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.ts') && name !== 'names.ts')
      .map((name) => read(folder, name)),
  );
  const text = sources.join('\n');
  const raised = Array.from(text.matchAll(/\.(?:warning|warnUnknown)\(\s*'([^']+)'/g), ([, name]) => name);
  expect([TOLERATED, ...raised].filter((name) => !WARNING_NAMES.includes(name))).toEqual([]);
  expect(WARNING_NAMES.filter((name) => !text.includes(`'${name}'`))).toEqual([]);
});
