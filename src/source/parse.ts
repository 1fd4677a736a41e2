import nearley from 'nearley';

export interface Token {
  readonly type: string;
  readonly text: string;
}

/** A failure names the first token that fits no rule, or none if the input ended too soon. */
type Parsed<Result, T> = { ok: true; result: Result } | { ok: false; at: T | undefined };

/** nearley's own account of an error is slow to make and hard to read; callers explain the failing token instead. */
class QuietParser extends nearley.Parser {
  reportError(): string {
    return 'syntax error';
  }
}

/** Makes a parser of token lists from a compiled grammar, which must be unambiguous. */
export function tokenParser<Result, T extends Pick<Token, 'type'>>(
  rules: unknown,
  start?: string,
): (tokens: readonly T[]) => Parsed<Result, T> {
  const grammar = nearley.Grammar.fromCompiled(rules as nearley.CompiledRules);
  if (start) grammar.start = start;
  let pending: readonly T[] = [];
  let index = 0;
  const lexer = { reset: () => {}, next: () => pending[index++], save: () => ({}), formatError: () => '' };
  return (tokens) => {
    [pending, index] = [tokens, 0];
    const parser = new QuietParser(grammar, { lexer: lexer as unknown as nearley.Lexer });
    try {
      parser.feed('');
    } catch (error) {
      const { token } = error as { token?: T };
      if (!token) throw error;
      return { ok: false, at: token };
    }
    return parser.results.length ? { ok: true, result: parser.results[0] as Result } : { ok: false, at: undefined };
  };
}

/** A grammar's terminal for tokens of one type. */
export const ofType = (type: string): { test: (token: Token) => boolean } => ({ test: (token) => token.type === type });
