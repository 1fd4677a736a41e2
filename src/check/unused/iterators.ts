import { GROUPS, type Named } from '../../description/expand/scope';
import { quote } from '../../source/wording';
import type { Subject } from '../subject';
import { testOfUse, writtenName, type Mentions } from './mentions';

export function checkIteratorsUsed(subject: Subject): void {
  const { description, reporter } = subject;
  if (reporter.hasLostText) return;
  const isUsed = testOfUse(subject, usesIn);
  for (const group of GROUPS.filter((one) => one !== 'subst')) {
    for (const iterator of description.definitions.iterators[group].values()) {
      if (!isUsed(iterator))
        reporter.warning(
          'unused-iterator',
          iterator.span,
          `${group} iterator ${quote(writtenName(iterator))} is never used`,
        );
    }
  }
}

function usesIn({ words, text }: Mentions): (iterator: Named) => boolean {
  // `<ITERATOR:attribute>`, and `<ITERATOR>` for the value of an int iterator.
  const bracketed = new Set([...words, text].join('\n').match(/(?<=<)[^\s<>:]+(?=[:>])/g));
  return (iterator) => [iterator.name, writtenName(iterator)].some((name) => words.has(name) || bracketed.has(name));
}
