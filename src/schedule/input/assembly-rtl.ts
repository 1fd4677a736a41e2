// The few expressions that typed operands become.
import type { Rtl, RtlField } from '../../runtime/rtl';

export const rtl = (code: string, mode: string, ...fields: RtlField[]): Rtl => ({ code, mode, fields });

export const integer = (value: bigint): Rtl => rtl('const_int', 'VOID', value);

export const register = (number: number, mode: string, name: string): Rtl => ({
  code: 'reg',
  mode,
  fields: [number],
  remark: name,
});

export const isVector = (field: RtlField): field is readonly Rtl[] => Array.isArray(field);

export const childrenOf = ({ fields }: Rtl): Rtl[] =>
  fields.flatMap((field) => (typeof field === 'object' ? field : []));

export const contains = (expression: Rtl, test: (part: Rtl) => boolean): boolean =>
  test(expression) || childrenOf(expression).some((child) => contains(child, test));

/** A pattern with its operands in the places that stand for them. */
export function substitute(pattern: Rtl, operands: readonly Rtl[]): Rtl {
  const { code, mode, fields } = pattern;
  if (code === 'match_operand' || code === 'match_scratch' || code === 'match_dup') {
    return operands[fields[0] as number] ?? rtl('scratch', 'VOID');
  }
  const fill = (field: RtlField): RtlField => {
    if (typeof field !== 'object') return field;
    return isVector(field) ? field.map((part) => substitute(part, operands)) : substitute(field, operands);
  };
  return { code, mode, fields: fields.map(fill) };
}

/** Whether two operands are written alike, but for the names of registers. */
export function isSameOperand(a: Rtl, b: Rtl): boolean {
  if (a.code !== b.code) return false;
  const others = childrenOf(b);
  if (others.length === 0) return a.fields[0] === b.fields[0];
  return childrenOf(a).every((child, index) => isSameOperand(child, others[index]));
}
