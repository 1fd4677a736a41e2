import { isRtlVector } from '../runtime/match';
import type { Rtl } from '../runtime/rtl';

/** Whether `test` holds of an expression or any within it. It sees parents first, left to right. */
export function someNode(rtl: Rtl, test: (node: Rtl) => boolean): boolean {
  if (test(rtl)) return true;
  for (const field of rtl.fields) {
    if (typeof field !== 'object') continue;
    if (isRtlVector(field) ? field.some((element) => someNode(element, test)) : someNode(field, test)) return true;
  }
  return false;
}

export function nodesOf(rtl: Rtl, test: (node: Rtl) => boolean): Rtl[] {
  const found: Rtl[] = [];
  someNode(rtl, (node) => {
    if (test(node)) found.push(node);
    return false;
  });
  return found;
}

export const operandAt = ({ fields }: Rtl, index: number): Rtl => fields[index] as Rtl;
