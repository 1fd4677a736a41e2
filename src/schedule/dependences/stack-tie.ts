import { elementsOf, operandOf, registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';

/**
 * What a compiler puts beside a change of the stack pointer, to keep the accesses to the frame on their side of it: a
 * store to all of memory of a value made from nothing but the frame's registers. A fence reads memory too.
 */
export function isStackTie(pattern: Rtl, stackPointer: number | undefined): boolean {
  if (pattern.code !== 'set') return false;
  const [to, from] = [operandOf(pattern, 0), operandOf(pattern, 1)];
  if (from.code !== 'unspec' || to.code !== 'mem' || to.flags?.includes('v') || operandOf(to, 0).code !== 'scratch')
    return false;
  const operands = elementsOf(from);
  return operands.every(({ code }) => code === 'reg') && operands.some((reg) => registerOf(reg) === stackPointer);
}
