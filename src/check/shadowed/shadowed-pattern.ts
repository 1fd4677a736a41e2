import { conjunctsOf } from '../../description/c-text';
import { isDup, isOperand, type Insn } from '../../description/patterns/model';
import { asOneRtx, numberAt } from '../../rtl/rtx';
import type { Span } from '../../source/file';
import { note } from '../../source/reporter';
import { count, quote } from '../../source/wording';
import { isPlainlyFalse } from '../c-text';
import type { Subject } from '../subject';
import { servesAsGenerator } from './generators';
import { PatternIndex, termsOf, type Term } from './pattern-index';

interface Pattern {
  readonly code: number;
  readonly insn: Insn;
  readonly terms: readonly Term[];
  /** The position of each operand among the terms. */
  readonly operands: ReadonlyMap<number, number>;
}

interface Shadowing {
  readonly later: Insn;
  readonly earlier: Insn;
  /** The earlier one's condition is empty or the same, and not just a part of the later one's. */
  readonly isPlain: boolean;
}

/** The recognizer takes the first insn that matches, whatever its constraints say. */
export function checkPatternsReached(subject: Subject): void {
  const { description, reporter } = subject;
  // What stands in for a faulty part of a pattern makes it look like others.
  if (reporter.errorCount > 0) return;
  const index = new PatternIndex<Pattern>(description.predicates);
  const conditions = new Map<string, string[]>();
  const forms = new Map<Span, { copies: number; shadowed: Shadowing[] }>();
  description.insns.forEach((insn, at) => {
    if (insn.kind !== 'insn' || insn.isPredicated) return;
    if (!conditions.has(insn.condition)) conditions.set(insn.condition, conjunctsOf(insn.condition));
    const conjuncts = conditions.get(insn.condition)!;
    if (conjuncts.some(isPlainlyFalse)) return;
    if (!forms.has(insn.span)) forms.set(insn.span, { copies: 0, shadowed: [] });
    const form = forms.get(insn.span)!;
    form.copies++;

    const later = patternOf(insn, at + 1);
    const taker = index
      .generalizationsOf(later.terms, conjuncts, (term) => meaningOf(term, later))
      .sort((a, b) => a.code - b.code)
      .find((earlier) => operandsAgree(earlier, later));
    if (!taker) index.add(later.terms, conjuncts, later);
    else if (!servesAsGenerator(later.code, taker.code, subject)) {
      const isPlain = [0, conjuncts.length].includes(conditions.get(taker.insn.condition)!.length);
      form.shadowed.push({ later: insn, earlier: taker.insn, isPlain });
    }
  });

  for (const { copies, shadowed } of forms.values()) {
    // Where iterators overlap under different conditions, a few copies are lost as a matter of course.
    const shown = shadowed.length === copies ? shadowed[0] : shadowed.find(({ isPlain }) => isPlain);
    if (!shown) continue;
    const { later, earlier } = shown;
    const extent = copies > 1 ? ` (${shadowed.length} of this form's ${count(copies, 'copy', 'copies')})` : '';
    const message = `${quote(later.name)} is never recognized, since ${quote(earlier.name)} comes first and matches all that it does${extent}`;
    later.reporter.warning('shadowed-pattern', later.span, message, note(earlier.span, 'the earlier pattern is here'));
  }
}

function patternOf(insn: Insn, code: number): Pattern {
  const terms = termsOf(asOneRtx(insn.pattern));
  const operands = new Map<number, number>();
  terms.forEach(({ rtx }, position) => isOperand(rtx) && operands.set(numberAt(rtx, 0), position));
  return { code, insn, terms, operands };
}

/** A `match_dup` means its operand. */
const meaningOf = (term: Term, { terms, operands }: Pattern): Term =>
  term.rtx.code === 'match_dup' ? (terms[operands.get(numberAt(term.rtx, 0)) ?? -1] ?? term) : term;

/** Whether what the earlier pattern says of its operands by number, in `match_dup`s and in C, holds for the later. */
function operandsAgree(earlier: Pattern, later: Pattern): boolean {
  const facing: number[] = [];
  for (let position = 0; facing.length < earlier.terms.length;) {
    const isWhole = earlier.terms[facing.length].key.startsWith('*');
    facing.push(position);
    position = isWhole ? later.terms[position].end : position + 1;
  }
  const spell = (position: number): string =>
    later.terms
      .slice(position, later.terms[position].end)
      .map(({ rtx, key }) => (isOperand(rtx) || isDup(rtx) ? `#${numberAt(rtx, 0)}` : key))
      .join();
  const taken = (operand: number): string | undefined =>
    earlier.operands.has(operand) ? spell(facing[earlier.operands.get(operand)!]) : undefined;
  const keepsNumber = (operand: number): boolean => taken(operand)?.split(',')[0] === `#${operand}`;

  const named = Array.from(earlier.insn.condition.matchAll(/\boperands\b(?:\s*\[(\d+)\])?/g), ([, digits]) => digits);
  return (
    named.every((digits) => (digits ? [Number(digits)] : [...earlier.operands.keys()]).every(keepsNumber)) &&
    earlier.terms.every(({ rtx }, position) => {
      if (!isDup(rtx)) return true;
      const operand = numberAt(rtx, 0);
      return rtx.code === 'match_dup' ? taken(operand) === spell(facing[position]) : keepsNumber(operand);
    })
  );
}
