// The transforms that `#pragma machgen` and `--transform` ask for.
import { SourceFile, spanOfWord, type Located } from '../../source/file';
import { Fault } from '../../source/reporter';
import { closest, count, quote } from '../../source/wording';
import type { LoopRequest, LoopStep } from '../tree';

const MAX_NUMBER = 1_000_000n;
const MAX_STEPS = 16;
const MAX_ARGUMENTS = 100;

const FORMS: Readonly<Record<string, string>> = {
  interchange: "'interchange' or 'interchange(LOOP, LOOP)'",
  reverse: "'reverse' or 'reverse(LOOP)'",
  skew: "'skew(LOOP, BY_LOOP)' or 'skew(LOOP, BY_LOOP, FACTOR)'",
  scale: "'scale(FACTOR)' or 'scale(LOOP, FACTOR)'",
  stripmine: "'stripmine(SIZE)' or 'stripmine(LOOP, SIZE)'",
  tile: "'tile(SIZE, ...)'",
  matrix: "'matrix(ROW; ...)', such as 'matrix(0, 1; 1, 0)'",
  keep: "'keep'",
};

function numberOf({ text, span }: Located): bigint {
  if (!/^[-+]?\d+$/.test(text)) throw new Fault(span, `expected a whole number in digits, not ${quote(text)}`);
  const value = BigInt(text);
  if (value > MAX_NUMBER || value < -MAX_NUMBER) throw new Fault(span, 'this number is beyond the limit of a million');
  return value;
}

function sizeOf(word: Located): bigint {
  if (numberOf(word) < 1n) throw new Fault(word.span, 'a size must be at least 1');
  return numberOf(word);
}

function stepOf(name: Located, rows: readonly Located[][]): LoopStep | undefined {
  const { text: kind, span } = name;
  const [words] = rows;
  const nth = (depth: number): Located => ({ text: String(depth), span });
  const takes = (...counts: number[]): boolean => rows.length === 1 && counts.includes(words.length);
  const [loop, last] = [words.length === 2 ? words[0] : nth(1), words[words.length - 1]];
  if (kind === 'keep' && takes(0)) return undefined;
  if (kind === 'interchange' && takes(0, 2)) return { kind, loop, other: words.at(1) ?? nth(2), span };
  if (kind === 'reverse' && takes(0, 1)) return { kind: 'scale', loop: words.at(0) ?? nth(1), factor: -1n, span };
  if (kind === 'skew' && takes(2, 3))
    return { kind, loop: words[0], other: words[1], factor: words.length > 2 ? numberOf(last) : 1n, span };
  if (kind === 'scale' && takes(1, 2)) {
    if (numberOf(last) === 0n) throw new Fault(last.span, 'a loop cannot be scaled by 0');
    return { kind, loop, factor: numberOf(last), span };
  }
  if (kind === 'stripmine' && takes(1, 2)) return { kind: 'tile', loop, sizes: [sizeOf(last)], span };
  if (kind === 'tile' && rows.length === 1 && last) return { kind, loop: nth(1), sizes: words.map(sizeOf), span };
  if (kind !== 'matrix' || !last) throw new Fault(span, `expected ${FORMS[kind]}`);
  if (rows.some((row) => row.length !== rows.length))
    throw new Fault(span, `a matrix of ${count(rows.length, 'row')} needs as many numbers in each; ';' ends a row`);
  return { kind, rows: rows.map((row) => row.map(numberOf)), span };
}

function wordsOf({ text, span }: Located): Located[] {
  const words: Located[] = [];
  let rest = span;
  for (const [word] of text.replace(/\/\*.*?\*\/|\/\/.*/g, ' ').matchAll(/[-+]?[\p{ID_Continue}$]+|\S/gu)) {
    if (words.length > MAX_STEPS * MAX_ARGUMENTS) throw new Fault(span, 'this request is too long');
    const place = spanOfWord(rest, word);
    // A preprocessor may have spelled the line anew, and then the whole of it stands for the word.
    const isFound = place.end - place.start === word.length;
    words.push({ text: word, span: isFound ? place : span });
    if (isFound) rest = span.file.span(place.end, span.end);
  }
  return words;
}

/** Takes `(a, b; c, d)` from the front, if it is there. */
function takeArguments(words: Located[]): Located[][] {
  const rows: Located[][] = [[]];
  if (words.at(0)?.text !== '(') return rows;
  const open = words.shift()!;
  for (let word; (word = words.shift())?.text !== ')';) {
    if (!word) throw new Fault(open.span, "this '(' is never closed");
    if (word.text === ';') rows.push([]);
    else if (/[\p{ID_Continue}$]/u.test(word.text)) rows.at(-1)!.push(word);
    else if (word.text !== ',') throw new Fault(word.span, `expected a loop or a number, not ${quote(word.text)}`);
  }
  return rows;
}

/** The span need only hold the text. */
export function parseLoopRequest(request: Located): LoopRequest {
  const { span } = request;
  const words = wordsOf(request);
  const known = `the transforms are ${Object.keys(FORMS).join(', ')}`;
  if (words.length === 0) throw new Fault(span, `expected a transform; ${known}`);
  const found: (LoopStep | undefined)[] = [];
  for (let name; (name = words.shift());) {
    if (name.text === ',' && found.length > 0) continue;
    if (!Object.hasOwn(FORMS, name.text)) {
      const meant = closest(name.text, Object.keys(FORMS));
      const hint = /^[-+\d]/.test(name.text) ? 'arguments stand in parentheses' : known;
      throw new Fault(name.span, `${quote(name.text)} is no transform; ${meant ? `did you mean '${meant}'?` : hint}`);
    }
    if (found.push(stepOf(name, takeArguments(words))) > MAX_STEPS)
      throw new Fault(name.span, `a request may have at most ${MAX_STEPS} steps`);
  }
  return { steps: found.filter((step) => step !== undefined), span };
}

/** The text of `--transform`: a request, perhaps after a line or a function and a colon. */
export function parseTransformFlag(flag: string): { where: Located | undefined; request: LoopRequest } {
  const file = new SourceFile('<transform>', flag.replace(/\s/g, ' '));
  const [prefix = '', name] = /^ *([\p{ID_Continue}$]+) *:/u.exec(file.text) ?? [];
  const where = name ? { text: name, span: spanOfWord(file.span(0, prefix.length), name) } : undefined;
  const span = file.span(prefix.length, flag.length);
  return { where, request: parseLoopRequest({ text: file.text.slice(prefix.length), span }) };
}
