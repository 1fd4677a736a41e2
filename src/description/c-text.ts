// C in one standard layout, so that texts with the same tokens are equal.

const TOKEN =
  /\/\*[^]*?(?:\*\/|$)|\/\/.*|"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?|\.?\d[\w.]*|\w+|\n|->|\+\+|--|&&|\|\||::|(?:<<|>>|[-+*/%&|^<>=!])=?|\S/g;
const NO_SPACE_AFTER = new Set(['(', '[', '!', '~', '.', '->', '::', '#', '\n']);
const NO_SPACE_BEFORE = new Set([')', '[', ']', ',', ';', '.', '->', '::', '\n']);
const CLOSERS = new Map([
  ['(', ')'],
  ['{', '}'],
]);

/** The end of a line is a token only where it ends a directive of the preprocessor. */
function tokensOf(text: string): string[] {
  const tokens: string[] = [];
  let isInDirective = false;
  for (const token of text.replace(/\\\r?\n/g, '').match(TOKEN) ?? []) {
    if (token.startsWith('/*') || token.startsWith('//') || (token === '\n' && !isInDirective)) continue;
    if (token === '#' || token === '\n') isInDirective = token === '#';
    tokens.push(token);
  }
  return tokens.at(-1) === '\n' ? tokens.slice(0, -1) : tokens;
}

/** Without the brackets that enclose all the rest. */
function unwrapped(tokens: readonly string[]): readonly string[] {
  const closedAt = new Map<number, number>();
  const open: number[] = [];
  tokens.forEach((token, at) => {
    if (CLOSERS.has(token)) open.push(at);
    else if (token === CLOSERS.get(tokens[open.at(-1)!])) closedAt.set(open.pop()!, at);
  });
  let layers = 0;
  while (closedAt.get(layers) === tokens.length - 1 - layers) layers++;
  return tokens.slice(layers, tokens.length - layers);
}

const laidOut = (tokens: readonly string[]): string =>
  tokens
    .map((token, at) =>
      at === 0 || NO_SPACE_AFTER.has(tokens[at - 1]) || NO_SPACE_BEFORE.has(token) ? token : ` ${token}`,
    )
    .join('');

export const standardC = (text: string): string => (text === '' ? '' : laidOut(unwrapped(tokensOf(text))));

/** Deeper parentheses are left as text, which keeps the work linear. */
const MAX_DEPTH = 16;
/** Outside parentheses, these make the whole something other than a conjunction. */
const LOOSER_THAN_AND = ['||', '?', ',', ';'];

/** What must all hold for a condition to hold: each once, sorted, and none that is plainly true. */
export function conjunctsOf(condition: string): string[] {
  const conjuncts = new Set(split(tokensOf(condition), 0));
  return [...conjuncts].filter((conjunct) => !['', '1', 'true'].includes(conjunct)).sort();
}

function split(wrapped: readonly string[], level: number): string[] {
  const tokens = unwrapped(wrapped);
  const parts: string[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += token === '(' ? 1 : token === ')' ? -1 : 0;
    if (depth === 0 && LOOSER_THAN_AND.includes(token)) return [laidOut(tokens)];
    if (depth === 0 && token === '&&') parts.push([]);
    else parts.at(-1)!.push(token);
  }
  return parts.length > 1 && level < MAX_DEPTH ? parts.flatMap((part) => split(part, level + 1)) : [laidOut(tokens)];
}
