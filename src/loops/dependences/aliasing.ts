// Whether two bases may be one object. Types do not come into it.
import { innermostElement } from '../../c/meaning/type-rules';
import type { Base } from '../model/nest';

/** Whether an access through one may write a byte that one through the other touches. */
export function mayMeet(a: Base, b: Base): boolean {
  if (a === b) return true;
  if (a.kind === 'scalar' || b.kind === 'scalar') return false;
  if (a.kind === 'object') {
    const { variable } = a;
    if (b.kind === 'object' || (variable.kind === 'local' && !variable.isAddressTaken)) return false;
    return !innermostElement(variable.type).isConst && !(b.kind === 'pointer' && b.isRestrict);
  }
  if (b.kind === 'object') return mayMeet(b, a);
  if (a.kind === 'unknown' || b.kind === 'unknown') return true;
  // A pointer that the function works out itself may come from the restricted one.
  return !((a.isRestrict && (b.isRestrict || b.isGiven)) || (b.isRestrict && a.isGiven));
}
