import { tokenParser } from '../../source/parse';
import { Fault, note, type Reporter } from '../../source/reporter';
import { quote } from '../../source/wording';
import { LIMITS } from '../limits';
import grammar from './description.compiled';
import { parseByGroups } from './groups';
import type { Chunk } from './lexer';
import type { DescriptionToken, List } from './tree';

const parse = tokenParser<List[], DescriptionToken>(grammar);

/** Gives the chunk's top-level lists, or none after reporting why it has none. */
export function parseChunk(chunk: Chunk, reporter: Reporter): List[] {
  const known = chunk.parsed?.() ?? parseByGroups(chunk.tokens);
  if (known) return known;
  const lists = reporter.attempt(() => {
    checkDepth(chunk.tokens);
    const parsed = parse(chunk.tokens);
    if (parsed.ok) return parsed.result;
    throw explain(chunk.tokens, parsed.at);
  });
  if (!lists) loseNamesOf(chunk, reporter);
  return lists ?? [];
}

/** Keeps a form that could not be read from causing an error at each use of what it defines. */
export function loseNamesOf({ directive, tokens }: Chunk, reporter: Reporter): void {
  const definesMany = /^define_(constants|enum|c_enum)$/.test(directive);
  const defining = definesMany ? tokens : tokens.slice(0, directive === 'define_subst_attr' ? 3 : 2);
  const names = defining.flatMap(({ text }) => text.match(/[^\s"(),\\[\]]+/g) ?? []);
  reporter.loseNames(names);
  if (directive === 'define_enum') reporter.loseNames(names.map((name) => `${names[1]}_${name}`.toUpperCase()));
}

const opens = ({ type, text }: DescriptionToken): boolean => type === 'opening' || text === '[';
const closes = ({ text }: DescriptionToken): boolean => text === ')' || text === ']';

function checkDepth(tokens: readonly DescriptionToken[]): void {
  if (tokens.length <= LIMITS.nesting) return;
  let depth = 0;
  for (const token of tokens) {
    if (closes(token)) depth--;
    else if (opens(token) && ++depth > LIMITS.nesting) {
      throw new Fault(token, `brackets nest deeper than the limit of ${LIMITS.nesting}`);
    }
  }
}

function explain(tokens: readonly DescriptionToken[], at: DescriptionToken | undefined): Fault {
  const before = at ? tokens.slice(0, tokens.indexOf(at)) : tokens;
  // After a missing quote, strings and the gaps between them change places, and a string ends where a word begins.
  const unclosed = before.find(({ type, file, end }) => type === 'string' && /[\w*@<=%]/.test(file.text[end] ?? ''));
  if (unclosed)
    return new Fault(unclosed, 'this string lacks its closing quote, or holds a quote that needs a backslash');
  if (at?.text === '"') return new Fault(at, 'this string is never closed');
  if (at?.text === '{') return new Fault(at, "this '{' is never closed");
  if (at?.text === '/*') return new Fault(at, 'this comment is never closed');

  const open: DescriptionToken[] = [];
  for (const token of before) {
    if (opens(token)) open.push(token);
    else if (closes(token)) open.pop();
  }
  const innermost = open.at(-1);
  if (!at) {
    const { file, end } = tokens.at(-1)!;
    const lacking = open.map(({ text }) => (text === '[' ? ']' : ')')).reverse();
    const message = `${quote(open[0].text)} is never closed; it lacks ${quote(lacking.join(''))}`;
    return new Fault(open[0], message, note(file.span(end - 1, end), 'the form reaches to here'));
  }
  if (innermost) {
    if (!closes(at)) return new Fault(at, `${quote(at.text)} cannot stand here${commentHint(at)}`);
    const message = `expected '${at.text === ')' ? ']' : ')'}' before this '${at.text}'`;
    return new Fault(at, message, note(innermost, `to close this ${quote(innermost.text)}`));
  }
  const ended = before.slice(-1).map((last) => note(last, 'the form before it ends here'));
  if (closes(at)) return new Fault(at, `this '${at.text}' closes nothing`, ...ended);
  return new Fault(at, `expected '(' to start a form, but found ${quote(at.text)}${commentHint(at)}`, ...ended);
}

const commentHint = ({ text }: DescriptionToken): string => (/^[/#]/.test(text) ? "; a comment starts with ';'" : '');
