// The tree of a reservation expression, and the actions of grammar/reservation.ne that build it.

export type Operator = 'sequence' | 'choice' | 'together';

export interface ExpressionToken {
  readonly type: string;
  readonly text: string;
  readonly offset: number;
  /** How many names and counts come before it. */
  readonly word: number;
}

/** Only the shape: a name or a count is its place among those of the text. */
export type Expression =
  | { readonly kind: 'name'; readonly word: number }
  | { readonly kind: 'repeat'; readonly operand: Expression; readonly word: number }
  | { readonly kind: Operator; readonly operands: Chain; readonly isClosed: boolean };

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

/** `a,b,c` is one list, but `(a,b),c` is two. */
export function extend(kind: Operator, left: Expression, right: Expression): Expression {
  const earlier = left.kind === kind && !left.isClosed ? left.operands : { last: left };
  return { kind, operands: { earlier, last: right }, isClosed: false };
}

export const makeGroup = (inner: Expression): Expression =>
  'operands' in inner ? { kind: inner.kind, operands: inner.operands, isClosed: true } : inner;

export const makeName = ({ word }: ExpressionToken): Expression => ({ kind: 'name', word });

export const makeRepeat = (operand: Expression, { word }: ExpressionToken): Expression => ({
  kind: 'repeat',
  operand,
  word,
});

export const partsOf = (term: Term): readonly Term[] =>
  term.kind === 'repeat' ? [term.operand] : 'operands' in term ? term.operands : [];

/**
 * A function of terms that is worked out once for each, so that shared reservations cost nothing more.
 * One that lives no longer than its terms should be given a `Map`, since weak ones slow the collector.
 */
export function perTerm<T>(
  compute: (term: Term) => T,
  known: Map<Term, T> | WeakMap<Term, T> = new WeakMap(),
): (term: Term) => T {
  return (term) => {
    let value = known.get(term);
    if (value === undefined) known.set(term, (value = compute(term)));
    return value;
  };
}
