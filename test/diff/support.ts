import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { diff } from '../../src';

export type Files = Record<string, string>;
/** In a file, the first match is replaced, or all for a global expression. It must match. */
export type Edit = [file: string, from: string | RegExp, to: string];

export function filesOf(target: string): Files {
  const folder = join(__dirname, '../../md', target);
  const names = readdirSync(folder).filter((name) => name.endsWith('.md'));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

export function edited(files: Files, ...edits: Edit[]): Files {
  const result = { ...files };
  for (const [file, from, to] of edits) {
    const text = result[file].replace(from, to);
    if (text === result[file]) throw new Error(`${String(from)} changes nothing in ${file}`);
    result[file] = text;
  }
  return result;
}

export async function diffFiles(root: string, old: Files, changed: Files) {
  const readFile = (path: string) => (path.startsWith('old/') ? old : changed)[path.slice(4)];
  const { difference, text, diagnostics } = await diff(`old/${root}`, `new/${root}`, { jobs: 1, readFile });
  expect(diagnostics.map(({ message }) => message)).toEqual([]);
  expect(difference.differs).toBe(text !== '');
  return { difference, text, lines: text.split('\n').slice(0, -1) };
}

export const diffTexts = (old: string, changed: string) => diffFiles('a.md', { 'a.md': old }, { 'a.md': changed });
