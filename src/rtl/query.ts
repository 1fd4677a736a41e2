import { isRtlVector } from '../runtime/match';
import type { Rtl } from '../runtime/rtl';

const RETURNS = ['return', 'simple_return', 'eh_return'];

export const operandOf = (rtl: Rtl, index: number): Rtl => rtl.fields[index] as Rtl;
export const elementsOf = (rtl: Rtl): readonly Rtl[] => rtl.fields[0] as readonly Rtl[];
export const registerOf = (reg: Rtl): number => reg.fields[0] as number;
export const withoutSubreg = (rtl: Rtl): Rtl => (rtl.code === 'subreg' ? operandOf(rtl, 0) : rtl);

export function forEachChild(rtl: Rtl, visit: (child: Rtl) => void): void {
  for (const field of rtl.fields) {
    if (typeof field !== 'object') continue;
    if (isRtlVector(field)) for (const element of field) visit(element);
    else visit(field);
  }
}

export const childrenOf = ({ fields }: Rtl): Rtl[] =>
  fields.flatMap((field) => (typeof field === 'object' ? field : []));

/** Whether `test` holds of an expression or any within it. It sees parents first, left to right. */
export function contains(rtl: Rtl, test: (part: Rtl) => boolean): boolean {
  if (test(rtl)) return true;
  for (const field of rtl.fields) {
    if (typeof field !== 'object') continue;
    if (isRtlVector(field) ? field.some((element) => contains(element, test)) : contains(field, test)) return true;
  }
  return false;
}

export function nodesOf(rtl: Rtl, test: (part: Rtl) => boolean): Rtl[] {
  const found: Rtl[] = [];
  contains(rtl, (part) => {
    if (test(part)) found.push(part);
    return false;
  });
  return found;
}

export const hasCall = (pattern: Rtl): boolean => contains(pattern, ({ code }) => code === 'call');

export const hasJump = (pattern: Rtl): boolean =>
  contains(pattern, (part) => RETURNS.includes(part.code) || (part.code === 'set' && operandOf(part, 0).code === 'pc'));

/** The `set`s that an insn always carries out. */
export const setsOf = (pattern: Rtl): readonly Rtl[] =>
  pattern.code === 'set'
    ? [pattern]
    : pattern.code === 'parallel'
      ? elementsOf(pattern).filter(({ code }) => code === 'set')
      : [];
