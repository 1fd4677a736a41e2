import { cpSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Location } from 'vscode-languageserver';
import type { Editor } from '../../conformance/support/editor';
import { ROOT, workspace } from '../support/cli';

/** A copy of one of our targets, in `NAME/` of a folder whose path has a space and an accent. */
export function copyOf(target: string, files: Record<string, string> = {}) {
  const folder = workspace(files);
  cpSync(join(ROOT, 'md', target), folder.path(target), { recursive: true });
  const read = (name: string) => readFileSync(folder.path(name), 'utf8');
  return { ...folder, read };
}

/** Each location as its file's name and the text that it covers. */
export const spelled = (editor: Editor, locations: readonly Location[]) =>
  locations.map((location) => `${basename(fileURLToPath(location.uri))} ${editor.textAt(location)}`);
