import type { Description } from '../../description/description';
import type { AttributeData } from '../../runtime/attributes';

export const buildAttributeTable = (description: Description): AttributeData => ({
  attributes: Array.from(description.attributes.values(), ({ name, values, isConstant, default: usual }) => [
    name,
    values ?? null,
    isConstant,
    [usual],
  ]),
  settings: [[], ...description.insns.map(({ kind, attributes }) => (kind === 'expand' ? [] : attributes))],
  asmSettings: description.asmAttributes,
  tests: description.pipeline.reservations.map(({ condition }) => [condition]),
  delaySlots: description.delaySlots,
});
