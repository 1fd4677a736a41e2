import moo from 'moo';
import type { SourceFile } from '../../source/file';
import type { Reporter } from '../../source/reporter';
import { DIRECTIVES } from '../directives';
import { findBlockEnd } from './blocks';
import { OPENING, WORD, headOf, type DescriptionToken, type List } from './tree';

const lexer = moo.compile({
  bracket: [')', '[', ']'],
  block: '{',
  space: { match: /(?:\s+|;[^\n]*|\/\*[^]*?\*\/)+/, lineBreaks: true },
  opening: { match: new RegExp(OPENING), lineBreaks: true },
  string: { match: /"[^"\\]*(?:\\[^][^"\\]*)*"/, lineBreaks: true },
  word: new RegExp(WORD),
  stray: /\/\*|["/:}]/,
});

/** The tokens from one directive up to the next. In a sound file that is one top-level form. */
export interface Chunk {
  /** Empty for whatever precedes a file's first directive. */
  readonly directive: string;
  readonly tokens: DescriptionToken[];
  /** Gives its lists, if an earlier run has parsed them. */
  parsed?(): List[] | undefined;
}

export type Tokenize = (file: SourceFile, reporter: Reporter) => Iterable<Chunk>;

const MAY_BE_DIRECTIVE = /^\((?:[\s;/]|define_|include|automata_option|\w+_set$)/;
const NEXT_DEFINITION = /\n\(define_\w+\s/;

/**
 * Cuts a file at its directives, which never nest, and not by counting brackets: a fault in one form then leaves
 * the others readable. `from` and `to` may be the ends of chunks.
 */
export function tokenize(file: SourceFile, reporter: Reporter, from = 0, to = file.text.length): Chunk[] {
  const source = file.text;
  const chunks: Chunk[] = [];
  let tokens: DescriptionToken[] | undefined;
  let base = 0;
  const resumeAt = (offset: number): void => void lexer.reset(source.slice((base = offset)));
  const skipToNextDefinition = (offset: number): void => {
    const distance = source.slice(offset).search(NEXT_DEFINITION);
    resumeAt(distance < 0 ? source.length : offset + distance);
  };

  resumeAt(from);
  for (let next = lexer.next(); next && base + next.offset < to; next = lexer.next()) {
    if (next.type === 'space') continue;
    const start = base + next.offset;
    let type = next.type as DescriptionToken['type'];
    let text = next.text;

    if (type === 'block') {
      const found = findBlockEnd(source, start);
      if (found) {
        text = source.slice(start, found.end);
        resumeAt(found.end);
        if (!found.asInGcc) {
          const message = 'GCC also counts the braces in C strings and comments, and would misread this block';
          reporter.warning('brace-in-c-text', file.span(start, start + 1), message);
        }
      } else type = 'stray';
    } else if (type === 'string' && isRunaway(text, source[start + text.length])) [type, text] = ['stray', '"'];
    if (type === 'stray' && ['"', '{', '/*'].includes(text)) skipToNextDefinition(start);

    const token = { type, text, file, start, end: start + text.length } as DescriptionToken;
    const head = token.type === 'opening' && MAY_BE_DIRECTIVE.test(text) ? headOf(token) : '';
    if (DIRECTIVES.has(head) || (head.startsWith('define_') && source[start - 1] === '\n')) {
      chunks.push({ directive: head, tokens: (tokens = []) });
    } else if (!tokens) chunks.push({ directive: '', tokens: (tokens = []) });
    tokens.push(token);
  }
  return chunks;
}

/** Tells a string that lacks its closing quote, and has run on to the opening quote of a later definition's. */
const isRunaway = (text: string, following: string | undefined): boolean =>
  following !== undefined && /[^\s);]/.test(following) && NEXT_DEFINITION.test(text);
