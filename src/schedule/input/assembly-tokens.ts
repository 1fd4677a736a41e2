// Cuts operands, typed or in a template, into tokens.

export interface Token {
  /** A `number` is any word that starts with a digit, so `1b` is one. */
  readonly kind: 'word' | 'number' | 'character' | 'mark';
  readonly text: string;
  readonly start: number;
}

/** The source of an expression for a symbol's name. */
export const NAME = String.raw`[A-Za-z_.$\u00c0-\uffff][\w.$\u00c0-\uffff]*`;

const TOKEN = new RegExp(String.raw`(${NAME}(?:@\w+)?)|(\d[\w.]*)|('(?:\\.|[^\\])'?)|<<|>>|\S`, 'g');

export function tokenize(text: string, from = 0): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = from;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const kind = match[1] ? 'word' : match[2] ? 'number' : match[3] ? 'character' : 'mark';
    tokens.push({ kind, text: match[0], start: match.index });
  }
  return tokens;
}

export const endOf = ({ start, text }: Token): number => start + text.length;

/** The first word of a statement or of a template. */
export const mnemonicOf = (text: string): string => /^[\w.$\u00c0-\uffff]+|^\S*/.exec(text)![0];
