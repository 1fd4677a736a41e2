import moo from 'moo';
import { tokenParser, type Token } from '../source/parse';
import grammar from './condition.compiled';
import type { Expression } from './expression';

/** Bounds the depth of the tree, and so of the recursion over it. */
const MAX_TOKENS = 1500;

const lexer = moo.compile({
  skipped: { match: /\s+|\\\n/, lineBreaks: true },
  number: /(?:0[xX][\da-fA-F]+|0[bB][01]+|0[0-7]*|[1-9]\d*)[uUlL]*/,
  // A member is one name, so that -D can define it.
  name: /[A-Za-z_]\w*(?:(?:\.|->|::)[A-Za-z_]\w*)*/,
  sign: /&&|\|\||<<|>>|[<>=!]=|[-+*/%&|^~!<>?:,()[\]]/,
  stray: moo.error,
});
const parseTokens = tokenParser<Expression, Token>(grammar);

const TYPE_WORD = /^(enum|unsigned|signed|int|long|short|char|bool|HOST_WIDE_INT|machine_mode|attr_\w+|\w+_t)$/;

/** Names in parentheses are a cast if they start like a type, or if what follows could not follow a value. */
function withCasts(tokens: readonly Token[]): Token[] {
  const result: Token[] = [];
  for (let at = 0; at < tokens.length; at++) {
    let end = at + 1;
    if (tokens[at].text === '(' && result.at(-1)?.type !== 'name') while (tokens[end]?.type === 'name') end++;
    const next = tokens[end + 1] as Token | undefined;
    const isCast =
      end > at + 1 &&
      tokens[end]?.text === ')' &&
      next !== undefined &&
      (TYPE_WORD.test(tokens[at + 1].text) || next.type !== 'sign' || '(!~'.includes(next.text));
    if (isCast) {
      const words = tokens.slice(at + 1, end).map(({ text }) => text);
      result.push({ type: 'cast', text: words.join(' ') });
      at = end;
    } else result.push(tokens[at]);
  }
  return result;
}

/** Takes an expression, or a body that only returns one. Gives nothing for any other C. */
export function parseExpression(text: string): Expression | undefined {
  const bare = text.replace(/\/\*[^]*?(\*\/|$)|\/\/.*/g, (comment, end) => (end === '' ? comment : ' ')).trim();
  const returned = /^\{?\s*return\b([^;]*);\s*\}?$/.exec(bare)?.[1];
  const tokens = [...lexer.reset(returned ?? bare)].filter(({ type }) => type !== 'skipped') as Token[];
  if (tokens.length > MAX_TOKENS || tokens.at(-1)?.type === 'stray') return undefined;
  const parsed = parseTokens(withCasts(tokens));
  return parsed.ok ? parsed.result : undefined;
}
