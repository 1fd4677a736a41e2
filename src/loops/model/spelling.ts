import type { Expression } from '../../c/tree';
import { keptBytesAsLatin1 } from '../../source/decode';
import { nodesOf } from '../flow/variables';

const MAX_LENGTH = 60;
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']' };

/** An expression as the source has it. A node's span is only its operator, so this is pieced together from its parts. */
export function spellingOf(expression: Expression): string {
  const { file } = expression.span;
  const spans = nodesOf(expression)
    .map(({ span }) => span)
    .filter((span) => span.file === file && Math.abs(span.start - expression.span.start) <= MAX_LENGTH);
  const start = Math.min(...spans.map((span) => span.start));
  const text = file.text.slice(start, Math.max(...spans.map((span) => span.end))).replace(/\s+/g, ' ');
  let opening = '';
  const closing: string[] = [];
  for (const character of text) {
    if (character in CLOSERS) closing.unshift(CLOSERS[character]);
    else if (')]'.includes(character) && !closing.shift()) opening += '(';
  }
  return opening + keptBytesAsLatin1(text) + closing.join('');
}
