// Rows of tables that hold RTL and C, as TypeScript.
import { isRtlVector } from '../runtime/match';
import type { Rtl, RtlField } from '../runtime/rtl';
import { digest } from './digest';
import { singleQuoted } from './render';

const quoted = (text: string): string =>
  `"${text.includes('"') || text.includes('\\') ? text.replace(/["\\]/g, '\\$&') : text}"`;

const modeSuffixes = new Map([['VOID', '']]);

function modeSuffix(mode: string): string {
  let suffix = modeSuffixes.get(mode);
  if (suffix === undefined) modeSuffixes.set(mode, (suffix = `:${/^\w+$/.test(mode) ? mode : quoted(mode)}`));
  return suffix;
}

function printField(field: RtlField): string {
  if (typeof field !== 'object') return typeof field === 'string' ? quoted(field) : String(field);
  if (isRtlVector(field)) return `[${printRtl(field)}]`;
  let text = `(${field.code}${modeSuffix(field.mode)}`;
  for (const inner of field.fields) text += ` ${printField(inner)}`;
  return `${text})`;
}

/** The text that `readRtl` reads. */
export function printRtl(list: readonly Rtl[]): string {
  let text = '';
  for (const rtl of list) text += text === '' ? printField(rtl) : ` ${printField(rtl)}`;
  return text;
}

/** A list of expressions stands for its text. */
type Cell = string | boolean | readonly Rtl[];

/** A shorter text is no longer than its name and its definition. */
const WORTH_SHARING = 40;

interface Text {
  readonly literal: string;
  name?: string;
}

/** Iterators copy the same C and the same settings many times. A text that comes twice is written once, and named. */
export class Rows {
  private readonly texts = new Map<string, Text>();
  private readonly literalsByName = new Map<string, string>();

  /** All rows must be added before any is printed, so the result is a function. */
  add(cells: readonly (Cell | undefined)[]): () => string {
    const texts = cells.map((cell) => this.textOf(cell ?? ''));
    return () => texts.map(({ name, literal }) => name ?? literal).join(', ');
  }

  /** A name comes from the content, so it stays the same as other texts come and go. */
  shared(): { name: string; text: string }[] {
    return [...this.literalsByName.keys()].sort().map((name) => ({ name, text: this.literalsByName.get(name)! }));
  }

  private textOf(cell: Cell): Text {
    if (typeof cell === 'boolean') return { literal: String(cell) };
    const content = typeof cell === 'string' ? cell : printRtl(cell);
    let text = this.texts.get(content);
    if (!text) this.texts.set(content, (text = { literal: singleQuoted(content) }));
    else if (text.name === undefined && content.length >= WORTH_SHARING) {
      let name = `text_${digest(content)}`;
      while (this.literalsByName.has(name)) name += '_';
      this.literalsByName.set((text.name = name), text.literal);
    }
    return text;
  }
}

export const printed = (rows: readonly (() => string)[]): string[] => rows.map((row) => row());
