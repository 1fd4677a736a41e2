// Puts alternatives together that set alike all that reservations depend on.
import type { Description } from '../../description/description';
import { splitList } from '../../description/lists';
import { alternativesOf, templateLines, type Insn } from '../../description/patterns/model';
import { settingName } from '../../description/patterns/settings';
import { attributesIn } from '../../rtl/core-attribute';
import { isRtx, isVector, textAt, type Field, type Rtx } from '../../rtl/rtx';
import type { Settings } from './evaluation';
import type { InsnAlternative } from './model';

export interface Group extends Settings {
  readonly members: InsnAlternative[];
}

/** For each attribute, those that its default or any setting of it names. */
export function findSources({ attributes, insns, asmAttributes }: Description): Map<string, Set<string>> {
  const sources = new Map([...attributes].map(([name, attribute]) => [name, new Set(attributesIn(attribute.default))]));
  for (const setting of new Set([...asmAttributes, ...insns.flatMap((insn) => insn.attributes)])) {
    if (setting.code === 'set_attr') continue;
    const own = sources.get(settingName(setting) ?? '');
    for (const name of attributesIn(setting)) own?.add(name);
  }
  return sources;
}

/** These attributes and all that they depend on. */
export function withSources(names: Iterable<string>, sources: ReadonlyMap<string, ReadonlySet<string>>): Set<string> {
  const reached = new Set(names);
  for (const name of reached) for (const source of sources.get(name) ?? []) reached.add(source);
  return reached;
}

/** Equal for equal expressions. */
export const spell = (field: Field): string =>
  isVector(field)
    ? `[${field.map(spell).join()}]`
    : isRtx(field)
      ? `(${field.code}:${field.mode} ${field.fields.map(spell).join()})`
      : JSON.stringify(String(field));

/** Texts that are equal only for alternatives that a setting treats alike. The last stands for any further ones. */
function keysOf(setting: Rtx, alternatives: number): string[] {
  if (setting.code === 'set_attr') return splitList(textAt(setting, 1));
  const text = spell(setting);
  const varies = setting.code !== 'set' || attributesIn(setting).includes('alternative');
  return varies ? Array.from({ length: alternatives }, (_, alternative) => `${alternative} ${text}`) : [text];
}

/** By alternative, or one for all. */
function templatesOf({ body: { text } }: Insn): string[] {
  return text.startsWith('@') ? templateLines(text) : [text.trim()];
}

/** C that can only ask for a split, or must never run. */
const ONLY_SPLITS = /^\*[\s{]*(?:return\s*\\?"#\\?"|gcc_unreachable\s*\(\s*\))\s*;[\s}]*$/;

export function groupAlternatives(
  { insns, attributes, asmAttributes, pipeline }: Description,
  relevant: ReadonlySet<string>,
): { groups: Group[]; groupOf: number[][] } {
  const everywhere = [
    ...pipeline.reservations.map(({ condition }) => condition),
    ...[...relevant].flatMap((name) => attributes.get(name)?.default ?? []),
  ];
  const numberMatters = everywhere.some((rtx) => attributesIn(rtx).includes('alternative'));
  const groups: Group[] = [];
  const byKey = new Map<string, number>();

  const groupOf = [[], ...insns.map((insn, index) => (insn.kind === 'expand' ? [] : place(insn, index + 1)))];
  function place(insn: Insn, code: number): number[] {
    const length = Math.max(1, alternativesOf(insn.pattern));
    const settings = insn.attributes.filter((setting) => relevant.has(settingName(setting) ?? ''));
    const keys = settings.map((setting) => ({ name: settingName(setting), texts: keysOf(setting, length) }));
    const templates = templatesOf(insn);
    return Array.from({ length }, (_, alternative) => {
      let key = numberMatters ? String(alternative) : '';
      for (const { name, texts } of keys) key += `\n${name}=${texts[alternative] ?? texts.at(-1)}`;
      if (!byKey.has(key)) byKey.set(key, groups.push({ settings, alternative, members: [] }) - 1);
      const template = templates[alternative] ?? templates[0] ?? '';
      const isReal = insn.kind === 'insn' && template !== '' && template !== '#' && !ONLY_SPLITS.test(template);
      groups[byKey.get(key)!].members.push({ code, alternative, isReal });
      return byKey.get(key)!;
    });
  }
  groups.push({ settings: asmAttributes, alternative: 0, members: [] });
  return { groups, groupOf };
}
