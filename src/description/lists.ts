import { spanAt, type Located, type Span } from '../source/file';

/** The elements of a comma-separated string, trimmed. An empty string has none. */
export const splitList = (text: string): string[] => (text === '' ? [] : text.split(',').map((item) => item.trim()));

/** One element of a string. Its place is worked out only when a message needs it. */
class Element implements Located {
  constructor(
    readonly text: string,
    private readonly whole: Located,
    private readonly offset: number,
  ) {}

  get span(): Span {
    return spanAt(this.whole, this.offset, Math.max(this.text.length, 1));
  }
}

export const partOf = (whole: Located, offset: number, length: number): Located =>
  new Element(whole.text.slice(offset, offset + length), whole, offset);

/** As `splitList`, with places. */
export function locatedList(whole: Located): Located[] {
  let offset = 0;
  return (whole.text === '' ? [] : whole.text.split(',')).map((item) => {
    const text = item.trim();
    const element = new Element(text, whole, offset + item.indexOf(text));
    offset += item.length + 1;
    return element;
  });
}

export const locatedWords = (whole: Located): Located[] =>
  Array.from(whole.text.matchAll(/\S+/g), (match) => new Element(match[0], whole, match.index));
