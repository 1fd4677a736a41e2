import moo from 'moo';
import type { SourceFile } from '../../source/file';
import type { Reporter } from '../../source/reporter';
import { DIRECTIVES } from '../directives';
import { findBlockEnd } from './blocks';
import { OPENING, WORD, headOf, type DescriptionToken, type List } from './tree';

// Places are offsets, so moo need not count line breaks where it does not insist. `index` is where it reads next.
const lexer = moo.compile({
  bracket: [')', '[', ']'],
  block: '{',
  space: { match: /(?:\s+|;[^\n]*|\/\*[^]*?\*\/)+/, lineBreaks: true },
  opening: new RegExp(OPENING),
  string: /"[^"\\]*(?:\\[^][^"\\]*)*"/,
  word: new RegExp(WORD),
  stray: /\/\*|["/:}]/,
}) as moo.Lexer & { index: number };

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

const [TAB, NEWLINE, SPACE, SEMICOLON] = Buffer.from('\t\n ;');

/** Steps over the commonest gaps, which would otherwise be nearly half of all tokens. */
function afterGap(source: string, from: number): number {
  let at = from;
  for (; at < source.length; at++) {
    const character = source.charCodeAt(at);
    if (character === SEMICOLON) {
      at = source.indexOf('\n', at);
      if (at < 0) return source.length;
    } else if (character !== SPACE && character !== NEWLINE && character !== TAB) break;
  }
  return at;
}

function nextDefinition(source: string, from: number): number {
  const distance = source.slice(from).search(NEXT_DEFINITION);
  return distance < 0 ? source.length : from + distance;
}

/**
 * Cuts a file at its directives, which never nest, and not by counting brackets: a fault in one form then leaves
 * the others readable. `from` and `to` may be the ends of chunks.
 */
export function tokenize(file: SourceFile, reporter: Reporter, from = 0, to = file.text.length): Chunk[] {
  const source = file.text;
  const chunks: Chunk[] = [];
  let tokens: DescriptionToken[] | undefined;
  const end = Math.min(to, source.length);
  lexer.reset(source);
  for (let start = afterGap(source, from); start < end; start = afterGap(source, lexer.index)) {
    const first = source[start];
    // A third of all tokens, and they need no lexer.
    if (tokens && (first === ')' || first === ']' || first === '[')) {
      tokens.push({ type: 'bracket', text: first, file, start, end: (lexer.index = start + 1) });
      continue;
    }
    lexer.index = start;
    const next = lexer.next()!;
    if (next.type === 'space') continue;
    let type = next.type as DescriptionToken['type'];
    let text = next.text;

    if (type === 'block') {
      const found = findBlockEnd(source, start);
      if (found) {
        text = source.slice(start, found.end);
        lexer.index = found.end;
        if (!found.asInGcc) {
          const message = 'GCC also counts the braces in C strings and comments, and would misread this block';
          reporter.warning('brace-in-c-text', file.span(start, start + 1), message);
        }
      } else type = 'stray';
    } else if (type === 'string' && isRunaway(text, source[start + text.length])) [type, text] = ['stray', '"'];
    if (type === 'stray' && ['"', '{', '/*'].includes(text)) lexer.index = nextDefinition(source, start);

    const token = { type, text, file, start, end: start + text.length } as DescriptionToken;
    const head = token.type === 'opening' && MAY_BE_DIRECTIVE.test(text) ? headOf(token) : '';
    if (head !== '' && (DIRECTIVES.has(head) || (head.startsWith('define_') && source[start - 1] === '\n'))) {
      chunks.push({ directive: head, tokens: (tokens = []) });
    } else if (!tokens) chunks.push({ directive: '', tokens: (tokens = []) });
    tokens.push(token);
  }
  return chunks;
}

/** Tells a string that lacks its closing quote, and has run on to the opening quote of a later definition's. */
const isRunaway = (text: string, following: string | undefined): boolean =>
  following !== undefined &&
  following !== ')' &&
  following !== ' ' &&
  /[^\s;]/.test(following) &&
  NEXT_DEFINITION.test(text);
