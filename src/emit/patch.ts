import { FILE_HEADERS_ONLY, formatPatch, structuredPatch, type StructuredPatch } from 'diff';
import type { Change } from './folder';

/** The search for a shortest diff is quadratic in its length. Past this many lines, the changed middle is shown whole. */
const MAX_EDIT_LENGTH = 2000;

export function unifiedDiff({ path, before, after }: Change): string {
  const names = [before === undefined ? '/dev/null' : path, after === undefined ? '/dev/null' : path] as const;
  const texts = [before ?? '', after?.toString() ?? ''] as const;
  const patch = structuredPatch(...names, ...texts, undefined, undefined, {
    context: 3,
    maxEditLength: MAX_EDIT_LENGTH,
  });
  return formatPatch(patch ?? replacement(...names, ...texts), FILE_HEADERS_ONLY);
}

function replacement(oldFileName: string, newFileName: string, before: string, after: string): StructuredPatch {
  const [old, fresh] = [before, after].map((text) => text.match(/[^\n]*\n|[^\n]+/g) ?? ([] as string[]));
  const shorter = Math.min(old.length, fresh.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === fresh[head]) head++;
  while (head + tail < shorter && old.at(-1 - tail) === fresh.at(-1 - tail)) tail++;
  const [start, trailing] = [Math.max(head - 3, 0), Math.min(tail, 3)];
  const marked = (sign: string, lines: string[]): string[] =>
    lines.flatMap((line) =>
      line.endsWith('\n') ? sign + line.slice(0, -1) : [sign + line, '\\ No newline at end of file'],
    );
  const hunk = {
    oldStart: start + 1,
    oldLines: old.length - tail + trailing - start,
    newStart: start + 1,
    newLines: fresh.length - tail + trailing - start,
    lines: [
      ...marked(' ', old.slice(start, head)),
      ...marked('-', old.slice(head, old.length - tail)),
      ...marked('+', fresh.slice(head, fresh.length - tail)),
      ...marked(' ', old.slice(old.length - tail, old.length - tail + trailing)),
    ],
  };
  return { oldFileName, newFileName, oldHeader: undefined, newHeader: undefined, hunks: [hunk] };
}
