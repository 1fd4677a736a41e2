// A tree for any tokens at all, since the form being typed is seldom whole.
import { LIMITS } from '../../description/limits';
import { makeList, makeVector, type DescriptionToken, type List, type Syntax } from '../../description/syntax/tree';

interface Open {
  readonly token: DescriptionToken;
  readonly items: Syntax[];
}

/** The top-level lists. Brackets that are missing are supplied, and those too many are passed over. */
export function tolerantLists(tokens: readonly DescriptionToken[]): List[] {
  const top: Syntax[] = [];
  const open: Open[] = [];
  const add = (item: Syntax): void => void (open.at(-1)?.items ?? top).push(item);
  const close = (last: DescriptionToken): void => {
    const { token, items } = open.pop()!;
    add((token.type === 'opening' ? makeList : makeVector)(token, items, last));
  };
  for (const token of tokens) {
    if (token.type === 'opening' || token.text === '[') {
      if (open.push({ token, items: [] }) > LIMITS.nesting) break;
    } else if (token.type === 'bracket') {
      const opener = open.findLastIndex((other) => (other.token.type === 'opening') === (token.text === ')'));
      // Within a vector, a parenthesis too many must not close the whole form.
      const isSurplus = opener < 0 || (token.text === ')' && opener < open.length - 1);
      while (!isSurplus && open.length > opener) close(token);
    } else if (token.text === '"') add(restOfLine(token));
    else if (token.type !== 'stray') add(token as Syntax);
  }
  while (open.length > 0) close(tokens.at(-1)!);
  return top.filter((item) => item.type === 'list');
}

function restOfLine({ file, start }: DescriptionToken): Syntax {
  const line = /"[^\n)]*/y;
  line.lastIndex = start;
  const [text] = line.exec(file.text)!;
  return { type: 'string', text: `${text}"`, file, start, end: start + text.length };
}

/** True if the tokens are lists with matching brackets, so that the parser would find no fault in them. */
export function isBalanced(tokens: readonly DescriptionToken[]): boolean {
  const closers: string[] = [];
  for (const { type, text } of tokens) {
    if (type === 'opening') closers.push(')');
    else if (type === 'stray' || closers.length === 0) return false;
    else if (text === '[') closers.push(']');
    else if (type === 'bracket' && closers.pop() !== text) return false;
  }
  return closers.length === 0;
}
