// What is shown of a name. All of a user's text goes into code blocks, where Markdown leaves it alone.
import { basename } from 'node:path';
import { FORM_FORMATS } from '../../description/directives';
import { CODES } from '../../rtl/codes';
import { count, formatNumber } from '../../source/wording';
import type { Expansions } from '../analysis/expansions';
import type { Form } from '../index/form';
import type { Mention } from '../index/mention';
import type { Names, Site } from '../index/names';
import { BUILT_IN } from './built-in';
import { chartFor } from './chart';
import { definitionsOf, rangeOf } from './navigation';

export type Paragraph = { readonly prose: string } | { readonly code: string };

const MOST_LINES = 24;
const MOST_COLUMNS = 200;
const MOST_DEFINITIONS = 3;

const FIELD_NAMES: Readonly<Record<string, string>> = {
  e: 'EXPRESSION',
  E: '[EXPRESSION...]',
  V: '[EXPRESSION...]',
  s: '"STRING"',
  T: '"TEMPLATE"',
  i: 'INTEGER',
  w: 'INTEGER',
};

export function render(paragraphs: readonly Paragraph[], asMarkdown: boolean): string {
  const fenced = (code: string): string => {
    const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
    const fence = '`'.repeat(longest + 1);
    return `${fence}text\n${code}\n${fence}`;
  };
  return paragraphs
    .map((part) => ('prose' in part ? part.prose : asMarkdown ? fenced(part.code) : part.code))
    .join('\n\n');
}

function excerpt(text: string, mostLines = MOST_LINES): Paragraph {
  const lines = text.trimEnd().split('\n');
  const shown = lines
    .slice(0, mostLines)
    .map((line) => (line.length > MOST_COLUMNS ? `${line.slice(0, MOST_COLUMNS)}...` : line));
  if (lines.length > mostLines) shown.push(`... and ${count(lines.length - mostLines, 'more line')}`);
  return { code: shown.join('\n') };
}

const isReservation = ({ directive }: Form): boolean => /^define_(insn_)?reservation$/.test(directive);

export function describe(site: Site, names: Names): Paragraph[] {
  const { form, mention } = site;
  if (mention.kinds[0] === 'directive' && isReservation(form)) return describeReservation(form, names);
  const definitions = definitionsOf(site, names);
  if (definitions.length === 0) return describeBuiltIn(mention);
  if (definitions.length <= MOST_DEFINITIONS) return definitions.flatMap((one) => describeDefinition(one, names));
  const all = definitions.map((one) => one.mention.name);
  return [{ prose: count(all.length, definitions[0].mention.kinds[0]) }, excerpt(all.join('\n'))];
}

function describeDefinition(site: Site, names: Names): Paragraph[] {
  const { document, form, start, mention } = site;
  const [kind] = mention.kinds;
  const { line } = rangeOf(site).start;
  const owner = mention.owner === undefined ? '' : ` of ${mention.owner}`;
  const heading = `;; ${kind} ${mention.name}${owner}, ${basename(document.path)}:${line + 1}`;
  if (isReservation(form)) return describeReservation(form, names, `${heading}\n`);
  // One of hundreds in its form is shown by its own line.
  const isMember = kind === 'constant' || kind === 'value';
  const lineStart = document.offsetAt({ line, character: 0 });
  const source = isMember
    ? document.text.slice(Math.max(lineStart, start), document.offsetAt({ line: line + 1, character: 0 })).trim()
    : form.text.slice(0, form.length);
  return [excerpt(`${heading}\n${source}`)];
}

export function describeReservation(form: Form, names: Names, heading = ''): Paragraph[] {
  const chart = chartFor(form, names);
  return [...(chart ? [excerpt(chart, 2 * MOST_LINES)] : []), excerpt(heading + form.text.slice(0, form.length))];
}

function describeBuiltIn({ name, kinds }: Mention): Paragraph[] {
  const kind = kinds.find((other) => BUILT_IN[other]?.includes(name));
  if (!kind) return [];
  const format = kind === 'code' ? CODES.get(name)?.format : kind === 'directive' ? FORM_FORMATS.get(name) : undefined;
  const fields = Array.from(format ?? '', (letter) => ` ${FIELD_NAMES[letter]}`).join('');
  return [{ code: `;; built-in ${kind}\n${format === undefined ? name : `(${name}${fields})`}` }];
}

export function describeExpansions({ total, details, names }: Expansions): Paragraph[] {
  const left = total - details.length - names.length;
  return [
    { prose: count(total, 'expansion') },
    ...details.map((detail) => excerpt(detail)),
    ...(names.length > 0 ? [excerpt(names.join('\n'), names.length)] : []),
    ...(left > 0 ? [{ prose: `and ${formatNumber(left)} more` }] : []),
  ];
}
