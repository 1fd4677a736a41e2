// The tree of a C expression, and the actions of grammar/condition.ne that build it.

/** All that is kept of C's types is whether a number is unsigned, which decides how it wraps and compares. */
export type Expression = { readonly isUnsigned?: boolean } & (
  | { readonly kind: 'number'; readonly value: bigint }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'call'; readonly name: string; readonly operands: readonly Expression[] }
  | { readonly kind: 'index'; readonly array: Expression; readonly index: Expression }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
  | { readonly kind: 'cast'; readonly bits: number; readonly operand: Expression }
  | { readonly kind: 'binary'; readonly operator: string; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'choice'; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
);

export function makeNumber(text: string): Expression {
  const digits = text.replace(/[ul]+$/i, '');
  return { kind: 'number', value: BigInt(digits.replace(/^0(?=\d)/, '0o')), isUnsigned: /u/i.test(text) };
}

export const makeName = (name: string): Expression => ({ kind: 'name', name, isUnsigned: /^HOST_.*1U$/.test(name) });

export const makeCall = (name: string, operands: readonly Expression[]): Expression => ({
  kind: 'call',
  name,
  operands,
  isUnsigned: name === 'UINTVAL',
});

export const makeIndex = (array: Expression, index: Expression): Expression => ({ kind: 'index', array, index });

export const makeUnary = (operator: string, operand: Expression): Expression => ({
  kind: 'unary',
  operator,
  operand,
  isUnsigned: operator !== '!' && operand.isUnsigned,
});

export function makeBinary(operator: string, left: Expression, right: Expression): Expression {
  const isShift = operator === '<<' || operator === '>>';
  const isUnsigned = isShift ? left.isUnsigned : /^[-+*/%&|^]$/.test(operator) && (left.isUnsigned || right.isUnsigned);
  return { kind: 'binary', operator, left, right, isUnsigned };
}

export const makeChoice = (test: Expression, yes: Expression, no: Expression): Expression => ({
  kind: 'choice',
  test,
  yes,
  no,
});

const WIDTHS: readonly (readonly [type: RegExp, bits: number])[] = [
  [/\b(long|HOST_WIDE_INT|u?int64_t|size_t)\b/, 64],
  [/\b(char|u?int8_t)\b/, 8],
  [/\b(short|u?int16_t)\b/, 16],
  [/\b(int|unsigned|signed|u?int32_t)\b/, 32],
];

/** A cast to anything but an integer type changes nothing. */
export function makeCast(type: string, operand: Expression): Expression {
  if (type === 'bool') return makeUnary('!', makeUnary('!', operand));
  const bits = WIDTHS.find(([names]) => names.test(type))?.[1];
  return bits ? { kind: 'cast', bits, operand, isUnsigned: /\b(unsigned\b|uint|size_t)/.test(type) } : operand;
}
