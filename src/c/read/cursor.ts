import type { Span } from '../../source/file';
import { Fault } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { Token } from './token';
import type { TokenList } from './token-list';

const OPENERS = new Set(['(', '[', '{']);
const CLOSERS = new Set([')', ']', '}']);

/** A place in a list of tokens. It never moves past the last. */
export class Cursor {
  /** The one at `position`. */
  token: Token;
  private index = 0;

  constructor(readonly tokens: TokenList) {
    this.token = tokens.at(0);
  }

  get position(): number {
    return this.index;
  }

  set position(index: number) {
    this.index = index;
    this.token = this.tokens.at(index);
  }

  get isAtEnd(): boolean {
    return this.token.kind === 'end';
  }

  peek(distance = 1): Token {
    return this.tokens.at(this.position + distance);
  }

  at(text: string): boolean {
    return this.token.text === text;
  }

  next(): Token {
    const { token } = this;
    if (token.kind !== 'end') this.position++;
    return token;
  }

  accept(text: string): boolean {
    if (this.token.text !== text) return false;
    this.position++;
    return true;
  }

  expect(text: string): Token {
    if (this.at(text)) return this.next();
    // What is missing at the end of a line is shown there, not at the start of the next.
    const previous = this.peek(-1);
    const { file, start } = this.token;
    const isOnNextLine = file === previous.file && file.text.slice(previous.end, start).includes('\n');
    throw this.expected(quote(text), isOnNextLine ? file.span(previous.end, previous.end) : this.token);
  }

  expectName(what = 'a name'): Token {
    if (this.token.kind !== 'name') throw this.expected(what);
    return this.next();
  }

  expected(what: string, span: Span = this.token): Fault {
    return new Fault(span, `expected ${what} before ${this.isAtEnd ? 'the end of the file' : quote(this.token.text)}`);
  }

  /** Passes one token, or a bracket with all that it holds. */
  skipBalanced(): void {
    let depth = 0;
    do {
      const { text } = this.next();
      if (OPENERS.has(text)) depth++;
      else if (CLOSERS.has(text)) depth--;
    } while (depth > 0 && !this.isAtEnd);
  }

  /** Passes a pair of braces, whether or not the other brackets in it match. */
  skipBraces(): void {
    let depth = 0;
    do {
      const { text } = this.next();
      if (text === '{') depth++;
      else if (text === '}') depth--;
    } while (depth > 0 && !this.isAtEnd);
  }
}
