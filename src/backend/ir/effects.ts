// The registers that an insn reads and writes.
import { elementsOf, forEachChild, operandOf, withoutSubreg } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { Insn } from './insn';

export const partsOf = (pattern: Rtl): readonly Rtl[] =>
  pattern.code === 'parallel' ? elementsOf(pattern) : [pattern];

/** The one `set` of a pattern whose other parts, if any, are clobbers. */
export function singleSetOf(pattern: Rtl): Rtl | undefined {
  if (pattern.code !== 'parallel') return pattern.code === 'set' ? pattern : undefined;
  const [first, ...others] = elementsOf(pattern);
  return first?.code === 'set' && others.every(({ code }) => code === 'clobber') ? first : undefined;
}

/** Calls `visit` on each `reg` in an expression, as often as it appears. */
export function forEachRegister(value: Rtl, visit: (reg: Rtl) => void): void {
  if (value.code === 'reg') visit(value);
  else if (value.code !== 'const_int') forEachChild(value, (child) => forEachRegister(child, visit));
}

/** Setting a `subreg` leaves the rest of its register unknown, and so is no read. Setting a bit-field is one. */
export function forEachRead({ pattern, notes }: Insn, visit: (reg: Rtl) => void): void {
  for (const part of partsOf(pattern)) {
    if (part.code === 'set' || part.code === 'clobber') {
      const to = withoutSubreg(operandOf(part, 0));
      if (to.code !== 'reg') forEachRegister(to, visit);
      if (part.code === 'set') forEachRegister(operandOf(part, 1), visit);
    } else forEachRegister(part, visit);
  }
  notes.uses?.forEach((reg) => visit(reg));
}

/** Those that the pattern sets or clobbers. A call clobbers more. */
export function forEachWrite({ pattern }: Insn, visit: (reg: Rtl) => void): void {
  for (const part of partsOf(pattern)) {
    if (part.code !== 'set' && part.code !== 'clobber') continue;
    let to = operandOf(part, 0);
    while (to.code === 'subreg' || to.code === 'zero_extract' || to.code === 'strict_low_part') to = operandOf(to, 0);
    if (to.code === 'reg') visit(to);
  }
}
