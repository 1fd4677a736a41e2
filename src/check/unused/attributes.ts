import type { Attribute } from '../../description/attributes';
import { settingName } from '../../description/patterns/settings';
import { textAt, walk } from '../../rtl/rtx';
import { NOWHERE } from '../../source/file';
import { quote } from '../../source/wording';
import { namesOfPort, type CNames } from '../c-names';
import type { Subject } from '../subject';
import { testOfUse } from './mentions';
import { isAttributeRead } from './read-by-compilers';

/** An attribute that nothing sets or reads. One that is only set still documents its insns. */
export function checkAttributesUsed(subject: Subject): void {
  const { description, reporter, surroundings } = subject;
  if (reporter.hasLostText || !surroundings) return;
  const isUsed = testOfUse<Attribute>(
    subject,
    ({ attributes, cNames }) =>
      (attribute) =>
        attributes.has(attribute.name) || isNamedInC(attribute, cNames),
  );
  let unused = [...description.attributes.values()].filter(
    (attribute) =>
      attribute.span !== NOWHERE &&
      !isAttributeRead(attribute.name) &&
      !description.definitions.iterators.subst.has(attribute.name) &&
      !isUsed(attribute),
  );
  if (unused.length === 0) return;

  // Iterators and the compact syntax name attributes in ways that only the finished insns show.
  const ofInsns = new Set<string | undefined>();
  for (const { attributes } of description.insns) {
    for (const setting of attributes) {
      ofInsns.add(settingName(setting));
      walk(setting, (node) => (node.code === 'eq_attr' || node.code === 'attr') && ofInsns.add(textAt(node, 0)));
    }
  }
  unused = unused.filter((one) => !ofInsns.has(one.name) && !isNamedInC(one, namesOfPort(surroundings)));
  for (const { name, span } of unused)
    reporter.warning('unused-attribute', span, `attribute ${quote(name)} is never set or read`);
}

/** C has a function for each attribute, and a type and constants for its values. */
const isNamedInC = ({ name, values = [] }: Attribute, names: CNames): boolean =>
  [`get_attr_${name}`, `HAVE_ATTR_${name}`, `attr_${name}`].some((spelling) => names.mayHave(spelling)) ||
  values.some((value) => names.has(`${name}_${value}`.toUpperCase()));
