// Where our own targets are. Every command loads this, so it imports nothing of ours.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE = join(__dirname, '..', '..');

export const builtInTargets = (): string[] =>
  readdirSync(join(PACKAGE, 'generated'), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name)
    .sort();

export const builtInFolder = (name: string): string => join(PACKAGE, 'generated', name);

export const builtInDescription = (name: string): string => join(PACKAGE, 'md', name, `${name}.md`);

export function kindOf(path: string): 'folder' | 'file' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return undefined;
  }
}
