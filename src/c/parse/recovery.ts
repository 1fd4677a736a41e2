// After an error, reading goes on at the next statement or declaration.
import { Fault } from '../../source/reporter';
import { Refusal, UnknownName } from '../meaning/faults';
import { isAtUnknownType, startsSpecifiers } from './names';
import type { Parser } from './parser';

/** Within a function, a refusal passes on to cost the whole of it. */
export function recover(p: Parser, error: unknown, start: number, place: 'file' | 'block' | 'record'): void {
  if (!(error instanceof Fault) || (error instanceof Refusal && p.function)) throw error;
  if (error instanceof UnknownName) {
    p.reporter.unknown(error.span, error.message, error.missing, error.candidates);
    p.undeclared.add(error.missing);
  } else p.reporter.error(error.span, error.message, ...error.notes);
  if (p.function) p.function.hasLostText = true;
  const reached = p.position;
  p.position = start;
  const isDeclaration = place !== 'block' || startsSpecifiers(p) || isAtUnknownType(p);
  skipItem(p, reached, place !== 'file');
  if (!isDeclaration) return;
  const skipped = Array.from({ length: p.position - start }, (_, index) => p.tokens.at(start + index));
  p.reporter.loseNames(skipped.flatMap(({ kind, text }) => (kind === 'name' && !p.undeclared.has(text) ? text : [])));
}

const CONTINUES_ITEM = new Set([';', ',', ')', '*', '=', 'else', '__attribute__']);

function skipItem(p: Parser, reached: number, isInBraces: boolean): void {
  let isTagBody = false;
  while (!p.isAtEnd && !(p.at('}') && isInBraces)) {
    const { text } = p.token;
    if (text === '{') p.skipBraces();
    else if (text === 'for' && p.peek().text === '(') skipLoopHeader(p);
    else p.next();
    const ends =
      text === ';' ? !p.at('else') : (text === '{' || text === '}') && !isTagBody && !CONTINUES_ITEM.has(p.token.text);
    if (ends && p.position >= reached) break;
    if (text === 'struct' || text === 'union' || text === 'enum') isTagBody = p.at('{') || p.peek().text === '{';
    else if (text === '{') isTagBody = false;
  }
}

function skipLoopHeader(p: Parser): void {
  p.position += 2;
  while (!p.isAtEnd && !p.at(')') && !p.at('{') && !p.at('}')) {
    if (p.at('(')) p.skipBalanced();
    else p.next();
  }
}
