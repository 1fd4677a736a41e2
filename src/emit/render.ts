import Handlebars from 'handlebars/runtime';
import { TEMPLATES } from './templates.compiled';

/** Raise it when a reader of generated folders could no longer take the old layout for the new. */
export const FORMAT_VERSION = 2;

type Literal = string | number | boolean | null | readonly Literal[];

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/**
 * With `singleQuoted`, the only way for a description's text to enter a module. Besides quotes and control characters it escapes what could
 * end a comment or a script element around the module, or reorder the line on a reviewer's screen.
 */
export function literal(value: Literal): string {
  if (typeof value === 'object' && value !== null) return `[${value.map(literal).join(', ')}]`;
  const json = JSON.stringify(value);
  return json.replace(/[^ -~]|(?<=[*<])\//g, escaped);
}

const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\t': '\\t', "'": "\\'", '\\': '\\\\' };

/** As `literal`, in single quotes, for RTL and C, which are full of double ones. */
export const singleQuoted = (text: string): string =>
  `'${text.replace(/[^ -&(-[\]-~]|[*<]\//g, (found) => SHORT_ESCAPES[found] ?? found.slice(0, -1) + escaped(found.at(-1)!))}'`;

const handlebars = Handlebars.create();
handlebars.registerHelper('literal', (value: Literal) => literal(value));
handlebars.registerPartial('header', handlebars.template(TEMPLATES.header));

export const render = (template: string, view: object): string =>
  handlebars.template(TEMPLATES[template])({ ...view, formatVersion: FORMAT_VERSION });
