// Pieces of C, with the parentheses and indentation that they need.

export const LEVEL = { comma: 0, assignment: 1, choice: 2, prefix: 13, postfix: 14 } as const;

const BINARY_LEVELS: Readonly<Record<string, number>> = Object.fromEntries(
  ['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'].flatMap((operators, index) =>
    operators.split(' ').map((operator) => [operator, LEVEL.choice + 1 + index]),
  ),
);

/** An expression, and how tightly it binds. */
export interface Text {
  readonly text: string;
  readonly level: number;
}

export const atom = (text: string): Text => ({ text, level: LEVEL.postfix });

export const within = (least: number, { text, level }: Text): string => (level < least ? `(${text})` : text);

export function prefixed(operator: string, operand: Text): Text {
  const text = within(LEVEL.prefix, operand);
  const wouldJoin = '-&'.includes(operator) && text.startsWith(operator);
  return { text: wouldJoin ? `${operator}(${text})` : operator + text, level: LEVEL.prefix };
}

export const cast = (type: string, operand: Text): Text => prefixed(`(${type})`, operand);

export const suffixed = (operand: Text, suffix: string): Text => atom(within(LEVEL.postfix, operand) + suffix);

export function infix(left: Text, operator: string, right: Text): Text {
  const level = BINARY_LEVELS[operator];
  // Few readers know how these bind.
  const least = ['|', '^', '&', '<<', '>>'].includes(operator) ? LEVEL.prefix : level + 1;
  return { text: `${within(left.level === level ? level : least, left)} ${operator} ${within(least, right)}`, level };
}

export const listed = (items: readonly Text[]): string =>
  items.map((item) => within(LEVEL.assignment, item)).join(', ');

export const indented = (text: string): string => text.replace(/^(?=.)/gm, '  ');

export const braced = (lines: readonly string[]): string => ['{', ...lines.map(indented), '}'].join('\n');

export const attributes = (...names: (string | false)[]): string =>
  names.some(Boolean) ? ` __attribute__((${names.filter(Boolean).join(', ')}))` : '';
