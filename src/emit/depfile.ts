// The files that a run read, as rules that make and ninja both understand.

/** Make has no escape for these, and would run what follows a semicolon or a line break as a command. */
export const fitsInRule = (path: string): boolean => !/[;|\p{Cc}]|\\$/u.test(path);

/** A backslash stands for itself, except before a character that is escaped. */
const escape = (path: string): string => path.replace(/\\+[ #:]?|[ #:]/g, escapeRun).replaceAll('$', '$$$$');

const escapeRun = (run: string): string => (run.endsWith('\\') ? run : `${run.slice(0, -1)}\\${run}`);

/** Before the colon, a percent sign would make a pattern of the rule. */
const escapeTarget = (path: string): string => escape(path).replaceAll('%', '\\%');

/** Each included file gets an empty rule, so that make carries on once it is deleted. */
export function dependencyRules(
  targets: readonly string[],
  inputs: readonly string[],
  roots: readonly string[],
): string {
  // With an equals sign the line would set a variable.
  const included = inputs.filter((path) => !roots.includes(path) && !/[=%]/.test(path));
  const rule = `${targets.map(escapeTarget).join(' ')}: ${inputs.map(escape).join(' ')}\n`;
  return rule + included.map((path) => `${escape(path)}:\n`).join('');
}
