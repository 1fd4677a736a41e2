// Definition and references.
import type { Range } from 'vscode-languageserver';
import { isBuiltInAttribute } from '../../description/expand/scope';
import { constantOf, type Kind, type Mention } from '../index/mention';
import type { Names, Site } from '../index/names';

export const rangeOf = ({ document, start, mention }: Site): Range =>
  document.range(start + mention.start, start + mention.end);

export function definitionsOf(site: Site, names: Names): Site[] {
  const { form, mention } = site;
  if (mention.isDefinition) return [site];
  const group = (['mode', 'code'] as const).find((other) => isBuiltInAttribute(other, mention.name));
  if (!group || mention.kinds[0] !== 'iterator attribute') return names.definitionsOf(mention);
  // `<mode>` and `<code>` are defined nowhere, so they lead to the iterators that give them their values.
  const kind: Kind = `${group} iterator`;
  const iterators = form.mentions.filter(({ kinds }) => kinds.includes(kind));
  const named = iterators.filter(({ end }) => end === mention.start - 1 && form.text[end] === ':');
  const used = new Set((named.length > 0 ? named : iterators).map(({ name }) => name));
  return [...used].flatMap((name) => names.ofKind(kind).get(name) ?? []);
}

export function referencesTo({ mention: subject }: Site, names: Names, withDefinitions: boolean): Site[] {
  const defined = subject.isDefinition ? [subject] : names.definitionsOf(subject).map(({ mention }) => mention);
  const targets = new Set(defined);
  const spellings = [subject, ...defined].flatMap((mention) => [mention.name, constantOf(mention) ?? mention.name]);
  const isMeant = (mention: Mention): boolean => {
    if (mention.isDefinition) return withDefinitions && targets.has(mention);
    // What is built in or undefined has only its name to go by.
    if (targets.size === 0)
      return mention.name === subject.name && mention.kinds[0] === subject.kinds[0] && mention.owner === subject.owner;
    return names.definitionsOf(mention).some((site) => targets.has(site.mention));
  };
  const kinds = new Set([subject, ...defined].flatMap((mention) => mention.kinds));
  if (kinds.has('value')) kinds.add('constant');

  const found: Site[] = [];
  for (const document of names.documents) {
    for (const { form, start } of document.forms) {
      const mayHaveGlob = form.directive === 'define_bypass' && kinds.has('insn reservation');
      if (!mayHaveGlob && !spellings.some((name) => form.text.includes(name))) continue;
      for (const whole of form.mentions) {
        if (!whole.kinds.some((kind) => kinds.has(kind))) continue;
        for (const mention of names.split(whole)) if (isMeant(mention)) found.push({ document, form, start, mention });
      }
    }
  }
  return found;
}
