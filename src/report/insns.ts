// The insns of a description, as the page lists and shows them.
import type { Description } from '../description/description';
import { splitList } from '../description/lists';
import { templateLines, type Insn } from '../description/patterns/model';
import { settingName, settingText } from '../description/patterns/settings';
import { rtxAt, textAt, vectorAt, type Rtx } from '../rtl/rtx';
import type { Span } from '../source/file';
import type { Coverage } from '../tables/coverage/model';
import type { InsnData } from '../tables/insns/table';
import type { Expansion, FormSummary, Place } from './model';
import { layOutRtl } from './rtl-text';

/** By insn code, from 1. */
export const expansionsOf = (description: Description, table: readonly InsnData[], coverage: Coverage): Expansion[] =>
  description.insns.map((insn, index) => {
    const { operands, alternatives, output } = table[index + 1];
    const { text } = insn.body;
    const isList = insn.kind !== 'expand' && text.startsWith('@');
    return {
      pattern: insn.pattern.map((element) => layOutRtl(element)).join('\n'),
      condition: insn.condition,
      operands: operands.map(({ mode, predicate, constraint }) => [mode, predicate, constraint]),
      alternatives,
      templates: isList ? templateLines(text) : output.kind === 'single' ? [text] : [],
      code: isList || output.kind === 'single' ? '' : text.replace(/^\*\s*/, ''),
      attributes: insn.attributes.map((setting) => [settingName(setting) ?? '', valuesOf(setting)]),
      groups: coverage.groupOf[index + 1],
    };
  });

function valuesOf(setting: Rtx): string[] {
  const text = settingText(setting);
  if (text !== undefined) return splitList(text);
  const values = setting.code === 'set_attr_alternative' ? vectorAt(setting, 1) : [rtxAt(setting, 1)];
  return values.map((value) => (value.code === 'const_string' ? textAt(value, 0) : layOutRtl(value)));
}

/** In the order of their first insns. */
export function formsOf(
  { insns }: Description,
  table: readonly InsnData[],
  expansions: readonly Expansion[],
  placeOf: (span: Span) => Place,
): FormSummary[] {
  const codesOf = new Map<Span, number[]>();
  insns.forEach(({ span }, index) => {
    if (!codesOf.has(span)) codesOf.set(span, []);
    codesOf.get(span)!.push(index + 1);
  });
  return Array.from(codesOf, ([span, codes]) => {
    const { form } = insns[codes[0] - 1];
    const source = textOf(form.rtx.place);
    const written = new Set(wordsOf(source));
    return {
      name: codes.length > 1 ? writtenName(insns[codes[0] - 1]) || table[codes[0]].name : table[codes[0]].name,
      directive: form.rtx.code,
      place: placeOf(span),
      source,
      copies: codes.map((code) => {
        const { pattern, condition, templates, code: body, attributes } = expansions[code - 1];
        const words = new Set(wordsOf([pattern, condition, ...templates, body, ...attributes.flat(2)].join(' ')));
        const iterators = insns[code - 1].form.iteratorValues().map(([name, value]) => `${name}=${value}`);
        return [code, table[code].name, iterators.join(' '), [...words].filter((word) => !written.has(word)).join(' ')];
      }),
    };
  });
}

const textOf = ({ file, start, end }: Span): string => file.text.slice(start, end);

const wordsOf = (text: string): string[] => text.match(/[^\s"()[\]]+/g) ?? [];

function writtenName({ kind, form }: Insn): string {
  const span = form.rtx.place.items?.[0];
  return kind === 'peephole' || !span ? '' : textOf(span).replace(/^"|"$/g, '');
}
