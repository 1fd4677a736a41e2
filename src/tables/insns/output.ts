import { templateLines, type Insn } from '../../description/patterns/model';
import type { Output } from '../../rtl/templates';
import { note } from '../../source/reporter';
import { count } from '../../source/wording';

const NONE: Output = { kind: 'none' };
const CODE: Output = { kind: 'code' };

export function outputOf({ kind, body: { text, span }, span: head, reporter }: Insn, alternatives: number): Output {
  if (kind === 'expand') return NONE;
  if (text.startsWith('*')) return CODE;
  if (!text.startsWith('@')) return { kind: 'single', template: resolveEscapes(text) };

  const lines = templateLines(text);
  if (lines.length !== alternatives) {
    const hint =
      lines.length === alternatives + 1 && lines.at(-1) === ''
        ? '; the line break before its closing quote makes an empty one'
        : '';
    const message = `this template has ${count(lines.length, 'alternative')}, but the operands have ${alternatives}${hint}`;
    reporter.error(span, message, note(head, 'in this pattern'));
  }
  return lines.some((line) => line.startsWith('*')) ? CODE : { kind: 'multi', templates: lines.map(resolveEscapes) };
}

const ESCAPES = new Map(
  Object.entries({ a: '\x07', b: '\b', e: '\x1b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', '\n': '' }),
);

/** GCC pastes a template into a C string, so C's escapes apply. */
function resolveEscapes(text: string): string {
  if (!text.includes('\\')) return text;
  const tabbed = text.replaceAll('\\t', '\t');
  if (!tabbed.includes('\\')) return tabbed;
  return text.replace(/\\(?:([0-7]{1,3})|x([\da-fA-F]+)|([^]))/g, (_, octal?: string, hex?: string, other?: string) =>
    other === undefined ? String.fromCharCode(parseInt(octal ?? hex!, octal ? 8 : 16)) : (ESCAPES.get(other) ?? other),
  );
}
