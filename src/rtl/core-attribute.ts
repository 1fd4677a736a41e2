// Finds the attribute that selects the core by what it does, whatever its name.
import type { AttributeInfo } from '../runtime/attribute-expressions';
import type { Rtl } from '../runtime/rtl';
import { contains, nodesOf } from './query';

const FLAG_VALUE = /^(yes|no|true|false|on|off|0|1)$/i;

const isC = ({ code }: Rtl): boolean => code === 'symbol_ref' || code === 'match_test';

/** The attributes that an expression itself names, with repeats. */
export const attributesIn = (rtl: Rtl): string[] =>
  nodesOf(rtl, ({ code }) => code === 'eq_attr' || code === 'attr').map(({ fields }) => fields[0] as string);

/** How many of the tests depend on each of these attributes, directly or through the defaults of others of them. */
export function countDependents(
  attributes: readonly AttributeInfo[],
  tests: readonly Rtl[],
): Map<AttributeInfo, number> {
  const byName = new Map(attributes.map((attribute) => [attribute.name, attribute]));
  const named = (rtl: Rtl): AttributeInfo[] =>
    [...new Set(attributesIn(rtl))].flatMap((name) => byName.get(name) ?? []);
  const sources = new Map(attributes.map((attribute) => [attribute, named(attribute.default)]));
  const dependents = new Map<AttributeInfo, number>();
  for (const test of tests) {
    const reached = new Set(named(test));
    for (const attribute of reached) {
      for (const source of sources.get(attribute)!) reached.add(source);
      dependents.set(attribute, (dependents.get(attribute) ?? 0) + 1);
    }
  }
  return dependents;
}

/** Of the constant attributes that C sets and that are no mere flags, the one that most reservations depend on. */
export function coreAttribute(attributes: readonly AttributeInfo[], tests: readonly Rtl[]): AttributeInfo | undefined {
  const dependents = countDependents(
    attributes.filter(({ isConstant }) => isConstant),
    tests,
  );
  return [...dependents.keys()]
    .filter(({ values = [], default: usual }) => contains(usual, isC) && !values.every((one) => FLAG_VALUE.test(one)))
    .sort((a, b) => dependents.get(b)! - dependents.get(a)!)[0];
}
