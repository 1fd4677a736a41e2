// A sequence of issues and cycle advances, and its text.

export const NEXT_CYCLE = 'next cycle';

/** The issue of a reservation, or the start of the next cycle. */
export type Step = number | typeof NEXT_CYCLE;

interface Issue {
  readonly reservation: number;
  readonly cycle: number;
}

export function issuesOf(steps: readonly Step[]): Issue[] {
  const issues: Issue[] = [];
  let cycle = 0;
  for (const step of steps) {
    if (step === NEXT_CYCLE) cycle++;
    else issues.push({ reservation: step, cycle });
  }
  return issues;
}

/** One line, such as `cycle 0: load, divide; cycle 3: divide`. */
export const formatIssues = (issues: readonly { readonly name: string; readonly cycle: number }[]): string =>
  issues
    .map(({ name, cycle }, index) =>
      issues[index - 1]?.cycle === cycle ? `, ${name}` : `${index > 0 ? '; ' : ''}cycle ${cycle}: ${name}`,
    )
    .join('');

export const formatSequence = (steps: readonly Step[], nameOf: (reservation: number) => string): string =>
  formatIssues(issuesOf(steps).map(({ reservation, cycle }) => ({ name: nameOf(reservation), cycle })));
