/** How an insn is printed, as in insns.ts. */
export type Output =
  | { readonly kind: 'none' }
  | { readonly kind: 'single'; readonly template: string }
  | { readonly kind: 'multi'; readonly templates: readonly string[] }
  | { readonly kind: 'code' };

/** A single template stands for each of the alternatives. What C prints is not among them. */
export function templatesOf(output: Output, alternatives = 1): readonly string[] {
  if (output.kind === 'single') return Array<string>(Math.max(alternatives, 1)).fill(output.template);
  return output.kind === 'multi' ? output.templates : [];
}
