import type { SourceFile } from '../../source/file';
import { Fault } from '../../source/reporter';

const MARKDOWN =
  /^(?:#{1,6} \S|```|~~~|[-*+] \S|\d+\. \S|> |={3,}$|-{3,}$|\|.*\|$|!?\[.*\]\(|<(?:!--|h\d|p\b|div|img))|\*\*\w|\]\(\S+\)/m;

/** Refuses, in one message, a file that is no machine description at all. */
export function rejectForeignFile(file: SourceFile): void {
  const { text } = file;
  const nul = text.indexOf('\0');
  if (nul >= 0) {
    throw new Fault(
      file.span(nul, nul + 1),
      'this file holds a zero byte, so it is not text in UTF-8, UTF-16 or Latin-1',
    );
  }
  const start = text.search(/\S/);
  if (start < 0 || /[(;/]/.test(text[start])) return;
  // A description with a stray first line has forms at the margin; Markdown has them only in code blocks.
  const hasForms = /^\(define_/m.test(text) && !/^(?:```|~~~)/m.test(text);
  if (!hasForms && MARKDOWN.test(text)) {
    throw new Fault(
      file.span(start, start + 1),
      'this looks like a Markdown file, not a machine description; both end in .md',
    );
  }
}
