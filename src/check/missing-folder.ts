import { quote } from '../source/wording';
import type { Subject } from './subject';

export function checkIncludeFolders({ description: { files }, surroundings, reporter }: Subject): void {
  if (files.length === 0) return;
  for (const folder of surroundings?.missingFolders ?? [])
    reporter.warning('missing-folder', files[0].span(0, 0), `-I names ${quote(folder)}, but there is no such folder`);
}
