// The words of an OpenScop file, in which lines matter and `#` starts a comment.
import type { Located, SourceFile, Span } from '../../source/file';
import { Fault } from '../../source/reporter';
import { formatNumber, quote } from '../../source/wording';

const WORD = /#.*|\n|<\/?\w+>|[^\s#<]+|</g;
const MAX_DIGITS = 20;

export const isTag = ({ text }: Located): boolean => /^<\/?\w+>$/.test(text);

export const spanOver = (words: readonly Located[]): Span => ({ ...words[0].span, end: words.at(-1)!.span.end });

export function integerOf({ text, span }: Located, what = 'a whole number'): bigint {
  if (!/^[-+]?\d+$/.test(text)) throw new Fault(span, `expected ${what}, not ${quote(text)}`);
  if (text.length > MAX_DIGITS) throw new Fault(span, 'this number is too large');
  return BigInt(text);
}

export function countOf(word: Located, what: string, most: number): number {
  const value = integerOf(word, what);
  if (value < 0n || value > most) throw new Fault(word.span, `${what} must be from 0 to ${formatNumber(most)}`);
  return Number(value);
}

export class Words {
  private readonly words: (Located & { readonly line: number })[] = [];
  private position = 0;

  constructor(private readonly file: SourceFile) {
    let line = 0;
    for (const { 0: text, index } of file.text.matchAll(WORD)) {
      if (text === '\n') line++;
      else if (text[0] !== '#') this.words.push({ text, line, span: file.span(index, index + text.length) });
    }
  }

  peek(): Located | undefined {
    return this.words.at(this.position);
  }

  next(what: string): Located {
    const word = this.words.at(this.position++);
    if (!word) throw new Fault(this.words.at(-1)?.span ?? this.file.span(0, 0), `the file ends before ${what}`);
    return word;
  }

  expect(text: string, where: string): Located {
    const word = this.next(quote(text));
    if (word.text !== text) throw new Fault(word.span, `expected ${quote(text)} ${where}, not ${quote(word.text)}`);
    return word;
  }

  count(what: string, most: number): number {
    return countOf(this.next(what), what, most);
  }

  /** The next word and the rest of its line. */
  line(what: string): Located[] {
    const words = [this.next(what)];
    const { line } = this.words[this.position - 1];
    while (this.words.at(this.position)?.line === line) words.push(this.next(what));
    return words;
  }

  /** The next `<name>` and its lines up to `</name>`. */
  block(what: string): { tag: Located; lines: Located[][] } {
    const tag = this.next(what);
    if (!isTag(tag) || tag.text.startsWith('</')) throw new Fault(tag.span, `expected ${what}, not ${quote(tag.text)}`);
    const closing = `</${tag.text.slice(1)}`;
    const lines = new Map<number, Located[]>();
    for (let word; (word = this.words.at(this.position++))?.text !== closing;) {
      if (!word || word.text === '</OpenScop>' || word.text === tag.text)
        throw new Fault(tag.span, `this ${quote(tag.text)} has no ${quote(closing)}`);
      if (!lines.has(word.line)) lines.set(word.line, []);
      lines.get(word.line)!.push(word);
    }
    return { tag, lines: [...lines.values()] };
  }
}
