// Cuts directive-free C, or a preprocessor's output, into tokens.
import type { SourceFile, Span } from '../../source/file';
import type { Reporter } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { LoopRequest } from '../tree';
import { MISPLACED_PRAGMA, obeyDirective, type Packing, readLineMarker, readLoopPragma } from './directives';
import { type OriginalOf, Origins } from './origins';
import { KEYWORDS, PUNCTUATORS, type Token } from './token';
import { TokenList } from './token-list';

export interface Tokens {
  /** The last has the kind `end`. */
  readonly tokens: TokenList;
  /** The limit of `#pragma pack` by the position of each closing brace that has one. */
  readonly packLimits: ReadonlyMap<number, number>;
  /** Those of `#pragma machgen`, by the position of the token after them. */
  readonly loopRequests: ReadonlyMap<number, readonly LoopRequest[]>;
}

const NAME = /(?:[\w$]|[^\P{ID_Continue}\0-\x7f]|\\u[\da-fA-F]{4}|\\U000[\da-fA-F]{5})+/uy;
const NUMBER = /(?:[eEpP][+-]|[\w.])+/y;
const LITERAL_PREFIX = /^(?:u8|[uUL])$/;
const MAX_FAULTS = 20;
const LOOP_KEYWORDS = new Set(['for', 'while', 'do']);
const STANDS_ALONE = new Set('(){}[];,?~');

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLetter = (code: number): boolean => ((code | 32) >= 97 && (code | 32) <= 122) || code === 95 || code === 36;

export function tokenize(file: SourceFile, reporter: Reporter, originalOf: OriginalOf): Tokens {
  const { text } = file;
  const origins = new Origins(file, originalOf);
  const packing: Packing = { limit: 0, saved: [] };
  const packLimits = new Map<number, number>();
  const loopRequests = new Map<number, LoopRequest[]>();
  const tokens = new TokenList();
  let at = 0;
  let line = 1;
  let lineOfLastToken = 0;

  const spanTo = (end: number): Span => origins.locate(line, at, end);

  function emit(kind: Token['kind'], spelling: string, next: number): void {
    const { file, start, end } = spanTo(next);
    if (packing.limit && spelling === '}') packLimits.set(tokens.length, packing.limit);
    tokens.add(kind, spelling, file, start, end);
    lineOfLastToken = line;
    at = next;
  }

  function endOf(pattern: RegExp): number {
    pattern.lastIndex = at;
    return pattern.test(text) ? pattern.lastIndex : at;
  }

  function endOfLine(): number {
    const end = text.indexOf('\n', at);
    return end < 0 ? text.length : end;
  }

  function skipComment(): void {
    const close = text.indexOf('*/', at + 2);
    if (close < 0) reporter.error(spanTo(at + 2), 'this comment is never closed');
    for (const end = close < 0 ? text.length : close + 2; at < end; at++) if (text.charCodeAt(at) === 10) line++;
  }

  function readDirective(): void {
    const end = endOfLine();
    const directive = text.slice(at, end);
    const marker = readLineMarker(directive);
    if (marker) origins.mark(line, marker.line, marker.path);
    else {
      const span = spanTo(end);
      const request = reporter.attempt(() => readLoopPragma(directive, span));
      if (request) loopRequests.set(tokens.length, [...(loopRequests.get(tokens.length) ?? []), request]);
      else obeyDirective(directive, span, packing, reporter);
    }
    at = end;
  }

  function readQuoted(open: number): void {
    const mark = text[open];
    const kind = mark === '"' ? 'string' : 'character';
    let end = open + 1;
    while (end < text.length && text[end] !== mark && text[end] !== '\n')
      end += text[end] === '\\' && text[end + 1] !== '\n' ? 2 : 1;
    if (text[end] === mark) return emit(kind, text.slice(at, end + 1), end + 1);
    reporter.error(spanTo(end), `this ${kind} lacks its closing ${mark}`);
    emit(kind, `${mark}?${mark}`, end);
  }

  function readName(): void {
    let end = at;
    while (isLetter(text.charCodeAt(end)) || isDigit(text.charCodeAt(end))) end++;
    const isPlain = !(text.charCodeAt(end) > 127 || text[end] === '\\');
    if (!isPlain) end = endOf(NAME);
    if (end === at) return skipStray();
    const word = isPlain ? text.slice(at, end) : withoutEscapes(text.slice(at, end));
    if ((text[end] === '"' || text[end] === "'") && LITERAL_PREFIX.test(word)) return readQuoted(end);
    const keyword = KEYWORDS.get(word);
    emit(keyword ? 'keyword' : 'name', keyword ?? word, end);
  }

  function readNumber(): void {
    const end = endOf(NUMBER);
    emit('number', text.slice(at, end), end);
  }

  function readPunctuator(): void {
    if (STANDS_ALONE.has(text[at])) return emit('punctuator', text[at], at + 1);
    for (let end = Math.min(at + (text.charCodeAt(at + 1) <= 32 ? 1 : 3), text.length); end > at; end--) {
      const punctuator = PUNCTUATORS.get(text.slice(at, end));
      if (punctuator) return emit('punctuator', punctuator, end);
    }
    skipStray();
  }

  function skipStray(): void {
    const code = text.codePointAt(at) ?? 0;
    const character = String.fromCodePoint(code);
    const number = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
    const shown = code > 32 && code < 127 ? quote(character) : number;
    reporter.error(spanTo(at + character.length), `the character ${shown} has no meaning in C`);
    at += character.length;
  }

  const errorsBefore = reporter.errorCount;
  while (at < text.length) {
    const code = text.charCodeAt(at);
    if (code === 32 || code === 0 || (code >= 9 && code <= 13)) {
      if (code === 10) line++;
      at++;
    } else if (isLetter(code) || code > 127 || code === 92) readName();
    else if (isDigit(code) || (code === 46 && isDigit(text.charCodeAt(at + 1)))) readNumber();
    else if (code === 34 || code === 39) readQuoted(at);
    else if (code === 47 && text[at + 1] === '*') skipComment();
    else if (code === 47 && text[at + 1] === '/') at = endOfLine();
    else if (code === 35 && lineOfLastToken < line) readDirective();
    else readPunctuator();
    // Such a file is not C at all, and parsing it would only add noise.
    if (reporter.errorCount > errorsBefore + MAX_FAULTS) {
      tokens.length = 0;
      break;
    }
  }
  const last = tokens.length ? tokens.at(tokens.length - 1) : file.span(0, 0);
  tokens.add('end', '', last.file, last.end, last.end);
  for (const [position, [{ span }]] of loopRequests)
    if (!LOOP_KEYWORDS.has(tokens.at(position).text)) reporter.error(span, MISPLACED_PRAGMA);
  return { tokens, packLimits, loopRequests };
}

const withoutEscapes = (name: string): string =>
  name.replace(/\\u(.{4})|\\U(.{8})/g, (_, short?: string, long?: string) =>
    String.fromCodePoint(parseInt(short ?? long ?? '', 16)),
  );
