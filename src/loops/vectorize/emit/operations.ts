// One operation of the source on one vector, by the standard names of patterns.
import type { Comparison, Expression } from '../../../c/tree';
import type { VectorType } from '../../../c/types';
import type { Operator } from '../lanes/lane';
import type { Section, VectorCode, Vectors } from './vector-code';

const STEMS: Partial<Record<Operator, string>> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  '&': 'and',
  '|': 'ior',
  '^': 'xor',
  '<<': 'ashl',
  neg: 'neg',
  not: 'one_cmpl',
  abs: 'abs',
};

/** Floats count as signed. */
export function stemOf(operator: Operator, isSigned: boolean): string {
  if (operator === 'min' || operator === 'max') return `${isSigned ? 's' : 'u'}${operator}`;
  return operator === '>>' ? (isSigned ? 'ashr' : 'lshr') : STEMS[operator]!;
}

const maskTypeOf = (code: VectorCode, { type }: Expression): VectorType =>
  code.integers((type as VectorType).element.size);

export function compareVectors(
  code: VectorCode,
  section: Section,
  comparison: Comparison,
  operands: Vectors,
  isSigned: boolean,
): Expression {
  const mask = maskTypeOf(code, operands[0]);
  const stem = isSigned || comparison === '==' || comparison === '!=' ? 'vec_cmp' : 'vec_cmpu';
  return section.apply(`${stem}${code.modeOf(operands[0].type)}${code.modeOf(mask)}`, operands, mask, comparison);
}

export const selectVectors = (code: VectorCode, section: Section, [mask, yes, no]: Vectors): Expression =>
  section.apply(`vcond_mask_${code.modeOf(yes.type)}${code.modeOf(mask.type)}`, [yes, no, mask], yes.type);

/** An extreme or the magnitude of an integer without a pattern of its own is the choice that the source wrote. */
export function operate(
  code: VectorCode,
  section: Section,
  operator: Operator,
  operands: Vectors,
  isSigned: boolean,
): Expression {
  const [a, b] = operands;
  const stem = stemOf(operator, isSigned);
  const isInteger = (a.type as VectorType).element.kind === 'integer';
  const isChoice = operator === 'min' || operator === 'max' || (operator === 'abs' && isInteger);
  if (!isChoice || code.offers(`${stem}${code.modeOf(a.type)}${operands.length + 1}`))
    return section.lanewise(stem, ...operands);
  const other = b ?? section.lanewise('neg', a);
  const mask = compareVectors(code, section, operator === 'min' ? '<' : '>', [a, other], isSigned);
  return selectVectors(code, section, [mask, a, other]);
}

/** To lanes of another width, by halving or doubling. */
export function resize(code: VectorCode, vectors: Vectors, size: number, isSigned: boolean): Vectors {
  const { element } = vectors[0].type as VectorType;
  if (element.size === size) return vectors;
  const mode = code.modeOf(vectors[0].type);
  const type = code.typeOf({ kind: element.kind, size: element.size < size ? element.size * 2 : element.size / 2 });
  const next = code.each(type, (index) =>
    element.size < size
      ? code.body.apply(
          `vec_unpack${isSigned ? 's' : 'u'}_${index % 2 ? 'hi' : 'lo'}_${mode}`,
          [vectors[index >> 1]],
          type,
        )
      : code.body.apply(`vec_pack_trunc_${mode}`, vectors.slice(index * 2, index * 2 + 2), type),
  );
  return resize(code, next, size, isSigned);
}
