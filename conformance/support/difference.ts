const CONTEXT = 60;

/** Shows where two traces first part, or returns undefined if they are equal. */
export function firstDifference(gcc: string, machgen: string): string | undefined {
  if (gcc === machgen) return undefined;
  let at = 0;
  while (gcc[at] === machgen[at]) at++;
  const linesBefore = gcc.slice(0, at).split('\n');
  const column = linesBefore[linesBefore.length - 1].length;

  // A walk is hundreds of characters long, and whatever follows the first difference is only its consequence.
  const excerpt = (trace: string) => trace.slice(at - column, at + CONTEXT).split('\n')[0] || '(the trace has ended)';
  return `line ${linesBefore.length} differs\n  GCC:     ${excerpt(gcc)}\n  machgen: ${excerpt(machgen)}`;
}
