// Whether two bases may be one object. Types do not come into it.
import { innermostElement } from '../../c/meaning/type-rules';
import { isRestricted, type Base } from '../model/nest';

/** Whether an access through one may write a byte that one through the other touches. */
export function mayMeet(a: Base, b: Base): boolean {
  if (a === b) return true;
  if (a.kind === 'scalar' || b.kind === 'scalar') return false;
  if (a.kind === 'object') {
    const { variable } = a;
    if (b.kind === 'object' || (variable.kind === 'local' && !variable.isAddressTaken)) return false;
    return !innermostElement(variable.type).isConst && !isRestricted(b);
  }
  if (b.kind === 'object') return mayMeet(b, a);
  if (a.kind === 'unknown' || b.kind === 'unknown') return true;
  if (isRestricted(a) && isRestricted(b)) return false;
  // Any other pointer may come from the restricted one: by the function's own doing, or its caller's.
  const origins = [a.origin, b.origin];
  return !(origins.includes('restricted local') && origins.includes('given'));
}
