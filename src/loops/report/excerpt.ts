import type { Node } from '../../c/walk';
import { keptBytesAsLatin1 } from '../../source/decode';
import { nodesOf } from '../flow/variables';

const MAX_LENGTH = 80;
/** A part that lies farther back than this comes from a macro's definition, or from a declaration. */
const REACH = 200;

/** A statement as the source has it, up to its first `;` or `{`. A node's span is only its operator or keyword. */
export function excerptOf(statement: Node): string {
  const { file, start: anchor } = statement.span;
  const starts = nodesOf(statement).flatMap(({ span }) => (span.file === file ? [span.start] : []));
  let start = starts.reduce((first, at) => (at < first && anchor - at < REACH ? at : first), anchor);
  while (file.text[start - 1] === '(') start--;
  const rest = file.text.slice(start, start + 4 * REACH).replace(/\s+/g, ' ');
  let end = 0;
  for (let depth = 0; end < rest.length; end++) {
    depth += Number(rest[end] === '(') - Number(rest[end] === ')');
    if (depth < 0 || (depth === 0 && ';{'.includes(rest[end]))) break;
  }
  const text = keptBytesAsLatin1(rest.slice(0, end)) + (rest[end] === '{' ? '...' : '');
  return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH - 3)}...` : text;
}
