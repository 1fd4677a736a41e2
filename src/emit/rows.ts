// Rows of tables that hold RTL and C, as TypeScript.
import { perText } from '../rtl/memo';
import { isRtlVector } from '../runtime/match';
import type { Rtl, RtlField } from '../runtime/rtl';
import { digest } from './digest';
import { singleQuoted } from './render';

const quoted = (text: string): string =>
  `"${text.includes('"') || text.includes('\\') ? text.replace(/["\\]/g, '\\$&') : text}"`;

const openingOf = perText((code) =>
  perText((mode) => ['(', code, mode === 'VOID' ? '' : `:${/^\w+$/.test(mode) ? mode : quoted(mode)}`].join('')),
);

/**
 * Prints what stands at one place in each of a series of trees, and remembers the last. The copies of a form come in
 * turn and share whatever their iterators leave alone, so most of each is printed already.
 */
class Printer {
  private last: RtlField | undefined;
  private text = '';
  private readonly inner: Printer[] = [];

  /** Without brackets. */
  list(fields: readonly RtlField[]): string {
    let text = '';
    for (let index = 0; index < fields.length; index++) {
      if (index === this.inner.length) this.inner.push(new Printer());
      const field = this.inner[index].field(fields[index]);
      text = index === 0 ? field : `${text} ${field}`;
    }
    return text;
  }

  private field(field: RtlField): string {
    if (field === this.last) return this.text;
    this.last = field;
    if (typeof field !== 'object') return (this.text = typeof field === 'string' ? quoted(field) : String(field));
    if (isRtlVector(field)) return (this.text = `[${this.list(field)}]`);
    const opening = openingOf(field.code)(field.mode);
    return (this.text = field.fields.length === 0 ? `${opening})` : `${opening} ${this.list(field.fields)})`);
  }
}

/** The text that `readRtl` reads. */
export const printRtl = (list: readonly Rtl[]): string => new Printer().list(list);

/** As `printRtl`, and quicker for lists that resemble the one before. */
export function seriesPrinter(): (list: readonly Rtl[]) => string {
  const printer = new Printer();
  let last: readonly Rtl[] | undefined;
  let text = '';
  return (list) => (list === last ? text : (text = printer.list((last = list))));
}

/** A list of expressions stands for its text. */
type Cell = string | boolean | readonly Rtl[];

/** A shorter text is no longer than its name and its definition. */
const WORTH_SHARING = 40;

interface Text {
  readonly content: string;
  /** Its literal, or its name once it has one. */
  printed: string;
  isNamed: boolean;
}

type Row = readonly Text[];

const textOf = (content: string, printed: string): Text => ({ content, printed, isNamed: false });
const [FALSE, TRUE] = [textOf('', 'false'), textOf('', 'true')];

/** Iterators copy the same C and the same settings many times. A text that comes twice is written once, and named. */
export class Rows {
  private readonly texts = new Map<string, Text>();
  private readonly literalsByName = new Map<string, string>();
  private readonly printers: ReturnType<typeof seriesPrinter>[] = [];

  /** All rows must be added before any is printed. */
  add(cells: readonly (Cell | undefined)[]): Row {
    const row = new Array<Text>(cells.length);
    for (let column = 0; column < cells.length; column++) {
      const cell = cells[column] ?? '';
      if (typeof cell === 'boolean') row[column] = cell ? TRUE : FALSE;
      else row[column] = this.use(typeof cell === 'string' ? cell : (this.printers[column] ??= seriesPrinter())(cell));
    }
    return row;
  }

  /** A name comes from the content, so it stays the same as other texts come and go. */
  shared(): { name: string; text: string }[] {
    return [...this.literalsByName.keys()].sort().map((name) => ({ name, text: this.literalsByName.get(name)! }));
  }

  private use(content: string): Text {
    let text = this.texts.get(content);
    if (!text) this.texts.set(content, (text = textOf(content, singleQuoted(content))));
    else if (!text.isNamed && content.length >= WORTH_SHARING) {
      let name = `text_${digest(text.content)}`;
      while (this.literalsByName.has(name)) name += '_';
      this.literalsByName.set(name, text.printed);
      text.printed = name;
      text.isNamed = true;
    }
    return text;
  }
}

export function printRow(row: Row): string {
  let text = row[0].printed;
  for (let column = 1; column < row.length; column++) text += `, ${row[column].printed}`;
  return text;
}
