// The comments that turn warnings off: `;; machgen: disable NAME, NAME -- why` and `;; machgen: disable-file NAME`.
import { tokenize } from '../description/syntax/lexer';
import type { DescriptionToken } from '../description/syntax/tree';
import type { SourceFile, Span } from '../source/file';
import { Reporter } from '../source/reporter';
import { complaintAboutName } from './names';

const COMMENT = /;[^\n]*|\/\*[^]*?\*\//g;
const ATTEMPT = /^(?:;+|\/\*)\s*machgen[\s:-]+(?:dis\w*|ignore)\b/;
const REQUEST = /^((?:;+|\/\*)\s*machgen:\s*disable(-file)?\s+)(\w[^]*)/;
const REASON_OR_END = /\s--(?:\s|$)|\*\/$/;

interface Request {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

/** Warns of faulty comments, and gives the test of whether a sound one covers a warning at some place. */
export function readSuppressions(
  files: readonly SourceFile[],
  reporter: Reporter,
): (name: string, span: Span) => boolean {
  const covered = new Map<SourceFile, Map<string, Uint8Array>>();
  for (const file of files) {
    if (!file.text.includes('machgen')) continue;
    const byName = new Map<string, Uint8Array>();
    const reached = new Map<string, number>();
    for (const { name, start, end } of requestsIn(file, reporter).sort((a, b) => a.start - b.start)) {
      if (!byName.has(name)) byName.set(name, new Uint8Array(file.text.length + 1));
      const from = Math.max(start, reached.get(name) ?? 0);
      byName.get(name)!.fill(1, from, end);
      reached.set(name, Math.max(from, end));
    }
    covered.set(file, byName);
  }
  // What covers an `include` covers the file that it brings in.
  const isCovered = (name: string, { file, start }: Span): boolean =>
    covered.get(file)?.get(name)?.[start] === 1 || (file.includedAt !== undefined && isCovered(name, file.includedAt));
  return isCovered;
}

function requestsIn(file: SourceFile, reporter: Reporter): Request[] {
  const { text } = file;
  const chunks = tokenize(file, new Reporter());
  const tokens = chunks.flatMap((chunk) => chunk.tokens);
  const ends = chunks.flatMap((chunk) => endsOfItems(chunk.tokens));
  const requests: Request[] = [];
  for (let next = 0; next <= tokens.length; next++) {
    const gapStart = next > 0 ? tokens[next - 1].end : 0;
    const gap = text.slice(gapStart, tokens.at(next)?.start);
    if (!gap.includes('machgen')) continue;
    const firstBreak = gap.indexOf('\n');
    for (const { 0: comment, index } of gap.matchAll(COMMENT)) {
      if (!ATTEMPT.test(comment)) continue;
      const start = gapStart + index;
      const { names, isForFile } = parseComment(file.span(start, start + comment.length), reporter);
      const followsCode = next > 0 && (firstBreak < 0 || index < firstBreak);
      const range = isForFile
        ? { start: 0, end: text.length + 1 }
        : followsCode
          ? lineAround(file, start)
          : { start, end: ends.at(next) ?? start + comment.length };
      for (const name of names) requests.push({ name, ...range });
    }
  }
  return requests;
}

function parseComment({ file, start, end }: Span, reporter: Reporter): { names: string[]; isForFile: boolean } {
  const match = REQUEST.exec(file.text.slice(start, end).split(REASON_OR_END)[0]);
  if (!match) {
    const message = "this comment turns nothing off; write 'machgen: disable NAME' or 'machgen: disable-file NAME'";
    reporter.warning('unknown-warning', file.span(start, end), message);
    return { names: [], isForFile: false };
  }
  const names: string[] = [];
  for (const { 0: name, index } of match[3].matchAll(/[^\s,]+/g)) {
    const complaint = complaintAboutName(name);
    const at = start + match[1].length + index;
    if (complaint) reporter.warning('unknown-warning', file.span(at, at + name.length), complaint);
    else names.push(name);
  }
  return { names, isForFile: match[2] !== undefined };
}

/** For each token, where the item that it starts ends. An unclosed one runs to the end of its form. */
function endsOfItems(tokens: readonly DescriptionToken[]): number[] {
  const ends = tokens.map(({ end }) => end);
  const open: number[] = [];
  tokens.forEach(({ type, text, end }, index) => {
    if (type === 'opening' || (type === 'bracket' && text === '[')) open.push(index);
    else if (type === 'bracket' && open.length > 0) ends[open.pop()!] = end;
  });
  for (const index of open) ends[index] = tokens.at(-1)!.end;
  return ends;
}

function lineAround({ text }: SourceFile, offset: number): { start: number; end: number } {
  const end = text.indexOf('\n', offset);
  return { start: text.lastIndexOf('\n', offset) + 1, end: end < 0 ? text.length : end };
}
