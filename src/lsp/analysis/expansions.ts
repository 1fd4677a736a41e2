// What each pattern expands to, cut down to what a hover shows.
import type { Description } from '../../description/description';
import type { Insn, Split } from '../../description/patterns/model';
import { isRtx, isVector, type Field } from '../../rtl/rtx';
import type { Span } from '../../source/file';

export interface Expansions {
  readonly total: number;
  /** The first few, each with its name, RTL, condition and template. */
  readonly details: readonly string[];
  /** Of those that come next. */
  readonly names: readonly string[];
}

/** By file, and then by the offset of the form's directive. */
export type ExpansionsByPlace = Map<string, Map<number, Expansions>>;

const DETAILED = 4;
const NAMED = 28;
const WIDTH = 160;
const TEMPLATE_LINES = 4;

export function expansionsOf({ insns, splits, peephole2s }: Description): ExpansionsByPlace {
  const copies = new Map<Span, (Insn | Split)[]>();
  for (const copy of [...insns, ...splits, ...peephole2s]) {
    const earlier = copies.get(copy.span);
    if (!earlier) copies.set(copy.span, [copy]);
    // The split of a `define_insn_and_split` is no expansion of its own.
    else if ('name' in copy || !('name' in earlier[0])) earlier.push(copy);
  }
  const byFile: ExpansionsByPlace = new Map();
  for (const [{ file, start }, all] of copies) {
    const inFile = byFile.get(file.path) ?? new Map<number, Expansions>();
    byFile.set(file.path, inFile);
    const names = all.slice(DETAILED, DETAILED + NAMED).flatMap((copy) => ('name' in copy && copy.name) || []);
    inFile.set(start, { total: all.length, details: all.slice(0, DETAILED).map(detailOf), names });
  }
  return byFile;
}

const cut = (text: string): string => (text.length > WIDTH ? `${text.slice(0, WIDTH)}...` : text);

function detailOf(copy: Insn | Split): string {
  const lines = [cut(printed(copy.pattern, WIDTH))];
  if (copy.condition !== '') lines.push(`if ${cut(copy.condition.slice(0, 2 * WIDTH).replace(/\s+/g, ' '))}`);
  if (!('name' in copy)) return [...lines, `to ${cut(printed(copy.replacement, WIDTH))}`].join('\n');
  if (copy.kind !== 'expand' && !copy.body.text.startsWith('*')) {
    const template = copy.body.text.replace(/^@\s*/, '').trim().split('\n');
    lines.push(...template.slice(0, TEMPLATE_LINES).map((line) => cut(line.trim().replaceAll('\\t', ' '))));
    if (template.length > TEMPLATE_LINES) lines.push('...');
  }
  return [copy.name, ...lines].join('\n  ');
}

/** On one line. It stops soon after `room` characters. */
function printed(field: Field, room: number): string {
  if (typeof field === 'string') return `"${field.replace(/\s+/g, ' ')}"`;
  if (!isRtx(field) && !isVector(field)) return String(field);
  const parts = isVector(field) ? [] : [field.mode === 'VOID' ? field.code : `${field.code}:${field.mode}`];
  let left = room - (parts[0]?.length ?? 0) - 1;
  for (const inner of isVector(field) ? field : field.fields) {
    if (left < 0) break;
    if (inner === '') continue;
    parts.push(printed(inner, left));
    left -= parts.at(-1)!.length + 1;
  }
  return isVector(field) ? `[${parts.join(' ')}]` : `(${parts.join(' ')})`;
}
