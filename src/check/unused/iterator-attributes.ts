import { GROUPS, type Definitions, type IteratorAttribute } from '../../description/expand/scope';
import { quote } from '../../source/wording';
import type { Subject } from '../subject';
import { testOfUse, type Mentions } from './mentions';

const REFERENCE = /<(?:[^\s<>:]*:)?([^\s<>]+)>/g;
/** As in `<prefix_<mode>>`, where a value completes the name of another attribute. */
const NESTED = /<(?:\w+:)?(\w*)<(?:\w+:)?(\w+)>(?:\w*<[\w:]+>)*(\w*)>/g;

export function checkIteratorAttributesUsed(subject: Subject): void {
  const { description, reporter } = subject;
  if (reporter.hasLostText) return;
  const { definitions } = description;
  const isUsed = testOfUse(subject, (mentions) => usesIn(mentions, definitions));
  for (const group of GROUPS) {
    for (const attribute of definitions.attributes[group].values()) {
      if (!isUsed(attribute))
        reporter.warning(
          'unused-iterator-attribute',
          attribute.span,
          `${group} attribute ${quote(attribute.name)} is never used`,
        );
    }
  }
}

function usesIn(mentions: Mentions, { attributes, iterators }: Definitions): (attribute: IteratorAttribute) => boolean {
  const text = [...mentions.words, mentions.text].join('\n');
  const used = new Set(Array.from(text.matchAll(REFERENCE), ([, name]) => name));
  const frames = new Map<string, readonly [string, string]>();
  for (const [, before, inner, after] of text.matchAll(NESTED)) {
    if (before || after) frames.set(`${before} ${after}`, [before, after]);
    else for (const group of GROUPS) for (const name of textsOf(attributes[group].get(inner))) used.add(name);
  }
  return ({ name, owner, time }) =>
    used.has(name) ||
    [...frames.values()].some(([before, after]) => name.startsWith(before) && name.endsWith(after)) ||
    // A subst cannot be defined without its first attribute, even if insns ask for it only by `set_attr`.
    (owner !== undefined && iterators.subst.get(owner)!.time === time - 1 && mentions.attributes.has(owner));
}

const textsOf = (attribute: IteratorAttribute | undefined): string[] => [...(attribute?.texts.values() ?? [])].flat();
