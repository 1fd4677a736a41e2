// Finds the statements whose meaning depends on expanding macros or deciding conditions, which we do not do.
import type { Statement } from './assembly-statements';
import { mnemonicOf, tokenize } from './assembly-tokens';

const CLOSERS = new Set(['.endm', '.endr', '.endif']);

function closerOf(directive: string): string | undefined {
  if (directive === '.macro') return '.endm';
  if (/^\.(rept?|irpc?)$/.test(directive)) return '.endr';
  return /^\.if(n?def|notdef|n?[bc]|eqs?|nes?|[gl][et])?$/.test(directive) ? '.endif' : undefined;
}

export class Macros {
  /** The blocks that have begun and not ended, outermost first. */
  readonly open: { readonly statement: Statement; readonly closer: string }[] = [];
  readonly strayClosers: Statement[] = [];
  /** The first statement that brings in another file. */
  include: Statement | undefined;
  private readonly assemblerMacros = new Set<string>();
  private readonly preprocessorMacros = new Set<string>();

  /** To be asked of every statement, in order. */
  hides(statement: Statement): boolean {
    const { kind, text } = statement;
    if (kind === 'preprocessor') {
      const [, command, name] = /#\s*(\w+)\s*(\w*)/.exec(text)!;
      if (command === 'define') this.preprocessorMacros.add(name);
      if (command === 'include') this.include ??= statement;
      return true;
    }
    const isInside = this.open.length > 0;
    if (kind !== 'code') return isInside;
    if (text[0] !== '.' && this.assemblerMacros.size + this.preprocessorMacros.size === 0) return isInside;

    const word = mnemonicOf(text).toLowerCase();
    const closer = closerOf(word);
    if (closer) this.open.push({ statement, closer });
    else if (CLOSERS.has(word)) {
      if (this.open.at(-1)?.closer === word) this.open.pop();
      else this.strayClosers.push(statement);
    }
    if (word === '.macro') this.assemblerMacros.add(mnemonicOf(text.slice(word.length).trim()).toLowerCase());
    if (word === '.include') this.include ??= statement;
    return (
      isInside ||
      closer !== undefined ||
      word === '.include' ||
      this.assemblerMacros.has(word) ||
      (this.preprocessorMacros.size > 0 && tokenize(text).some((token) => this.preprocessorMacros.has(token.text)))
    );
  }
}
