// The files that a run read, as rules that make and ninja both understand.

/** Make has no escape for these, and would run what follows a semicolon or a line break as a command. */
const HAS_NO_ESCAPE = /[;|\p{Cc}]|\\$/u;
/** To make, these are a member of an archive, the home folder and a special target. */
const IS_NO_FILE = /\(.+\)$|^~(?:\/|$)|^\.[A-Z_]+$/;

export const fitsInRule = (path: string): boolean => !HAS_NO_ESCAPE.test(path) && !IS_NO_FILE.test(path);

/** A backslash stands for itself, except before a character that is escaped. */
const escape = (path: string): string => path.replace(/\\+[ #:*?]?|[ #:*?]/g, escapeRun).replaceAll('$', '$$$$');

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
  // `&:` would group targets.
  return rule + included.map((path) => `${escape(path).replace(/&$/, '& ')}:\n`).join('');
}
