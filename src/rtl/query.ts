import type { Rtl, RtlField } from '../runtime/rtl';

export const operandOf = (rtl: Rtl, index: number): Rtl => rtl.fields[index] as Rtl;
export const elementsOf = (rtl: Rtl): readonly Rtl[] => rtl.fields[0] as readonly Rtl[];
export const registerOf = (reg: Rtl): number => reg.fields[0] as number;

const isList = (field: RtlField): field is readonly Rtl[] => Array.isArray(field);

export function forEachChild(rtl: Rtl, visit: (child: Rtl) => void): void {
  for (const field of rtl.fields) {
    if (typeof field !== 'object') continue;
    if (isList(field)) for (const element of field) visit(element);
    else visit(field);
  }
}

export function contains(rtl: Rtl, test: (part: Rtl) => boolean): boolean {
  const within = (part: Rtl): boolean => contains(part, test);
  return (
    test(rtl) ||
    rtl.fields.some((field) => typeof field === 'object' && (isList(field) ? field.some(within) : within(field)))
  );
}

/** The `set`s that an insn always carries out. */
export const setsOf = (pattern: Rtl): readonly Rtl[] =>
  pattern.code === 'set'
    ? [pattern]
    : pattern.code === 'parallel'
      ? elementsOf(pattern).filter(({ code }) => code === 'set')
      : [];

/** With the very object `old` replaced. */
export function replaced(rtl: Rtl, old: Rtl, fresh: Rtl): Rtl {
  if (rtl === old) return fresh;
  const within = (part: Rtl): Rtl => replaced(part, old, fresh);
  return {
    ...rtl,
    fields: rtl.fields.map((field) =>
      typeof field !== 'object' ? field : isList(field) ? field.map(within) : within(field),
    ),
  };
}
