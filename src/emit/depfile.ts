// The files that a run read, as a rule that make and ninja both understand.

/** A backslash is itself, except before a character that is escaped. */
const escape = (path: string): string => path.replace(/(\\*)([ #:])/g, '$1$1\\$2').replaceAll('$', '$$$$');

export const dependencyRule = (targets: readonly string[], inputs: readonly string[]): string =>
  `${targets.map(escape).join(' ')}: ${inputs.map(escape).join(' ')}\n`;
