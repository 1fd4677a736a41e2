// The tree of a reservation expression, and the actions of grammar/reservation.ne that build it.

export type Operator = 'sequence' | 'choice' | 'together';

export interface ExpressionToken {
  readonly type: string;
  readonly text: string;
  readonly offset: number;
}

export type Expression =
  | { readonly kind: 'name'; readonly token: ExpressionToken }
  | { readonly kind: 'repeat'; readonly operand: Expression; readonly times: ExpressionToken }
  | { readonly kind: Operator; readonly operands: Chain };

/** The parser completes every prefix of a list and extends it in several ways, so lists share their beginnings. */
interface Chain {
  readonly earlier?: Chain;
  readonly last: Expression;
}

export function unchain(chain: Chain): Expression[] {
  const operands: Expression[] = [];
  for (let link: Chain | undefined = chain; link; link = link.earlier) operands.push(link.last);
  return operands.reverse();
}

/** An expression with its names looked up. A named reservation is the same object wherever it is used. */
export type Term =
  | { readonly kind: 'nothing' }
  | { readonly kind: 'unit'; readonly unit: number }
  | { readonly kind: 'repeat'; readonly operand: Term; readonly times: number }
  | { readonly kind: Operator; readonly operands: readonly Term[] };

export const combine = (kind: Operator, operands: Chain): Expression =>
  operands.earlier ? { kind, operands } : operands.last;

export const makeName = (token: ExpressionToken): Expression => ({ kind: 'name', token });

export const makeRepeat = (operand: Expression, times: ExpressionToken): Expression => ({
  kind: 'repeat',
  operand,
  times,
});

export const partsOf = (term: Term): readonly Term[] =>
  term.kind === 'repeat' ? [term.operand] : 'operands' in term ? term.operands : [];

/** A function of terms that is worked out once for each, so that shared reservations cost nothing more. */
export function perTerm<T>(compute: (term: Term) => T): (term: Term) => T {
  const known = new WeakMap<Term, T>();
  return (term) => {
    if (!known.has(term)) known.set(term, compute(term));
    return known.get(term)!;
  };
}
