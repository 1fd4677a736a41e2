import type { Description } from '../../description/description';
import type { Pipeline } from '../../description/pipeline/model';
import type { AttributeData } from '../../runtime/attributes';

export const reservationTests = ({ reservations }: Pipeline): AttributeData['tests'] =>
  reservations.map(({ condition }) => [condition]);

export const buildAttributeTable = (description: Description): AttributeData => ({
  attributes: Array.from(description.attributes.values(), ({ name, values, isConstant, default: usual }) => [
    name,
    values ?? null,
    isConstant,
    [usual],
  ]),
  settings: [[], ...description.insns.map(({ kind, attributes }) => (kind === 'expand' ? [] : attributes))],
  asmSettings: description.asmAttributes,
  tests: reservationTests(description.pipeline),
  delaySlots: description.delaySlots,
});
