// GCC does not always line up the operands of `+` cycle by cycle. It opens nested sequences one a round, and pairs the
// elements of two sequences as soon as it meets them, even if an element still spans several cycles. So in
// `(a*2,b*2,x)+(c,d,e,f)` it reserves `f` one cycle late. Tables must match GCC's, so this file models those rounds.
import { AlternativeNumbers, alternativesLister } from './alternatives';
import { partsOf, perTerm, type Operator, type Term } from './expression';
import { measure } from './measure';
import type { Alternative } from './model';

const isLong = (term: Term): boolean => measure(term).cycles > 1;
const isSequence = ({ kind }: Term): boolean => kind === 'sequence' || kind === 'repeat';

const hasNestedSequence: (term: Term) => boolean = perTerm((term) =>
  partsOf(term).some(isSequence(term) ? isLong : hasNestedSequence),
);

/** False for nearly every real reservation. */
export const mayBeSkewed: (term: Term) => boolean = perTerm((term) => {
  const parts = partsOf(term);
  return (
    (term.kind === 'together' && parts.filter(isLong).length > 1 && hasNestedSequence(term)) || parts.some(mayBeSkewed)
  );
});

/** The alternatives of what GCC takes `term` to mean. */
export function alternativesAsGccAligns(term: Term, unitCount: number): readonly Alternative[] {
  const numbers = new AlternativeNumbers();
  // The options of an outermost choice no longer affect each other, so each goes through its own rounds.
  const settle = (start: Term): void => {
    let current = start;
    for (let before; current !== before && current.kind !== 'choice';) [before, current] = [current, round(current)];
    if (current.kind === 'choice') current.operands.forEach(settle);
    // Listed at once, since there may be a hundred thousand, each a tree of its own.
    else for (const uses of alternativesLister(unitCount)(current)) numbers.numberOf(uses);
  };
  settle(bottomUp(unroll)(term));
  return numbers.alternatives;
}

const round = (term: Term): Term =>
  bottomUp((node) => hoistChoice(node) ?? pairUp(node) ?? node)(bottomUp(openFirst)(term));

const group = (kind: Operator, operands: readonly Term[]): Term =>
  operands.length === 1 ? operands[0] : { kind, operands };

function bottomUp(step: (term: Term) => Term): (term: Term) => Term {
  const visit = (term: Term): Term => (term.kind === 'unit' || term.kind === 'nothing' ? term : visitGroup(term));
  const visitGroup: (term: Term) => Term = perTerm((term) => {
    const before = partsOf(term);
    const after = before.map(visit);
    if (after.every((part, index) => part === before[index])) return step(term);
    return step(term.kind === 'repeat' ? { ...term, operand: after[0] } : group(term.kind as Operator, after));
  }, new Map());
  return visit;
}

const unroll = (term: Term): Term =>
  term.kind === 'repeat' ? group('sequence', Array<Term>(term.times).fill(term.operand)) : term;

/** `a,(b,c),(d,e)` to `a,b,c,(d,e)` */
function openFirst(term: Term): Term {
  const parts = partsOf(term);
  const at = parts.findIndex(({ kind }) => kind === term.kind);
  return at < 0
    ? term
    : group(term.kind as Operator, parts.slice(0, at).concat(partsOf(parts[at]), parts.slice(at + 1)));
}

/** `a,(b|c)` to `(a,b)|(a,c)` */
function hoistChoice(term: Term): Term | undefined {
  const parts = partsOf(term);
  const at = term.kind === 'choice' ? -1 : parts.findIndex(({ kind }) => kind === 'choice');
  return at < 0
    ? undefined
    : group(
        'choice',
        partsOf(parts[at]).map((option) => group(term.kind as Operator, parts.with(at, option))),
      );
}

/** `(a,b)+(c,d)` to `a+c,b+d` */
function pairUp(term: Term): Term | undefined {
  const parts = partsOf(term);
  if (term.kind !== 'together' || !parts.some(isSequence) || parts.some(({ kind }) => kind === 'together'))
    return undefined;
  const columns: Term[][] = [];
  for (const part of parts)
    (isSequence(part) ? partsOf(part) : [part]).forEach((element, at) => (columns[at] ??= []).push(element));
  return group(
    'sequence',
    columns.map((column) => group('together', column)),
  );
}
