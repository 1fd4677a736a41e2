// Kleene's three-valued logic. Where both sides are unknown, the first is named.
import type { Truth, Unknown } from './rtl';

export const isUnknown = (value: unknown): value is Unknown =>
  typeof value === 'object' && value !== null && 'unknown' in value;

export const negate = (truth: Truth): Truth => (typeof truth === 'boolean' ? !truth : truth);

export function both(first: Truth, second: () => Truth): Truth {
  if (first === false) return false;
  const other = second();
  return first === true || other === false ? other : first;
}

export function either(first: Truth, second: () => Truth): Truth {
  if (first === true) return true;
  const other = second();
  return first === false || other === true ? other : first;
}
