import Handlebars from 'handlebars/runtime';
import { TEMPLATES } from './templates.compiled';

/** Raise it when a reader of generated folders could no longer take the old layout for the new. */
export const FORMAT_VERSION = 2;

type Literal = string | number | boolean | null | readonly Literal[];

const NOT_PLAIN = /[^ !#-.0-[\]-~]/;
const MAY_NEED_ESCAPES = /[^ -.0-~]/;

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/**
 * With `singleQuoted`, the only way for a description's text to enter a module. Besides quotes and control characters it escapes what could
 * end a comment or a script element around the module, or reorder the line on a reviewer's screen.
 */
export function literal(value: Literal): string {
  if (typeof value === 'string' && !NOT_PLAIN.test(value)) return `"${value}"`;
  if (typeof value === 'number' && Number.isInteger(value)) return String(value);
  if (typeof value === 'object' && value !== null) return `[${value.map(literal).join(', ')}]`;
  const json = JSON.stringify(value);
  return MAY_NEED_ESCAPES.test(json) ? json.replace(/[^ -~]|(?<=[*<])\//g, escaped) : json;
}

const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\t': '\\t', "'": "\\'", '\\': '\\\\' };

const MAY_NEED_SINGLE_ESCAPES = /[^ -&(-.0-[\]-~]/;

const escapeInSingleQuotes = (found: string): string =>
  SHORT_ESCAPES[found] ?? found.slice(0, -1) + escaped(found.at(-1)!);

/** As `literal`, in single quotes, for RTL and C, which are full of double ones. */
export const singleQuoted = (text: string): string =>
  `'${MAY_NEED_SINGLE_ESCAPES.test(text) ? text.replace(/[^ -&(-[\]-~]|[*<]\//g, escapeInSingleQuotes) : text}'`;

const handlebars = Handlebars.create();
handlebars.registerHelper('literal', (value: Literal) => literal(value));
handlebars.registerPartial('header', handlebars.template(TEMPLATES.header));

export const render = (template: string, view: object): string =>
  handlebars.template(TEMPLATES[template])({ ...view, formatVersion: FORMAT_VERSION });

/** An array is one. */
interface Table {
  readonly length: number;
  at(index: number): unknown;
}

/** A table whose rows are printed as they are written, and so never kept. */
export const printing = <Row>(rows: readonly Row[], print: (row: Row) => string): Table => ({
  length: rows.length,
  at: (index) => print(rows[index]),
});

/** Few enough that the pieces of a batch are dropped before the collector would move them. */
const ROWS_IN_BATCH = 256;
/** Stands for a table. No other text holds it, since literals escape it. */
const TABLE_MARK = '\0';

const bytesOf = (text: string): Buffer =>
  Buffer.from(text, Buffer.byteLength(text) === text.length ? 'latin1' : 'utf8');

/**
 * For templates with long tables, which may pass the engine's limit on a string. `{{#rows}}` is `{{#each}}` over a
 * `Table`, but has no `@` variables and does not nest.
 */
export function renderBytes(template: string, view: object): Buffer {
  const tables: Buffer[][] = [];
  function rows(all: Table, { fn }: Handlebars.HelperOptions): string {
    const batches: Buffer[] = [];
    const options = {};
    for (let from = 0; from < all.length; from += ROWS_IN_BATCH) {
      const to = Math.min(from + ROWS_IN_BATCH, all.length);
      let text = '';
      for (let index = from; index < to; index++) text += fn(all.at(index), options);
      batches.push(bytesOf(text));
    }
    tables.push(batches);
    return TABLE_MARK;
  }
  const frame = handlebars.template(TEMPLATES[template])(
    { ...view, formatVersion: FORMAT_VERSION },
    { helpers: { rows } },
  );
  return Buffer.concat(frame.split(TABLE_MARK).flatMap((text, index) => [bytesOf(text), ...(tables[index] ?? [])]));
}
