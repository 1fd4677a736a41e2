// The names of an asm's operands, and its template.
import type { Asm, AsmText } from '../../c/tree';
import { Fault } from '../../source/reporter';
import { closest, count, quote } from '../../source/wording';
import type { InlineAsm } from '../ir/insn';

type Part = InlineAsm['template'][number];

/** Labels are numbered after all operands, of which a `+` output is two. */
export class OperandNames {
  private readonly numbers = new Map<string, number>();

  constructor(
    { outputs, inputs, labels }: Asm,
    readonly operandCount: number,
  ) {
    const spans = new Map<string, AsmText['span']>();
    const define = ({ text, span }: AsmText, number: number): void => {
      const earlier = spans.get(text);
      if (earlier)
        throw new Fault(span, `this asm has two operands named ${quote(text)}`, {
          span: earlier,
          message: 'the first is here',
        });
      spans.set(text, span);
      this.numbers.set(text, number);
    };
    [...outputs, ...inputs].forEach(({ name }, number) => name && define(name, number));
    labels.forEach(({ label, span }, index) => define({ text: label.name, span }, operandCount + index));
  }

  numberOf(name: string, { span }: AsmText): number {
    const number = this.numbers.get(name);
    if (number !== undefined) return number;
    const guess = closest(name, [...this.numbers.keys()]);
    const advice = guess === undefined ? '' : `; did you mean ${quote(guess)}?`;
    throw new Fault(span, `this asm has no operand named ${quote(name)}${advice}`);
  }
}

export function parseTemplate({ template, isBasic, labels }: Asm, names: OperandNames): Part[] {
  if (isBasic) return [template.text];
  const { operandCount } = names;
  const partOf = (text: string, index: number): Part => {
    if (index % 2 === 0) return text;
    if (text === '%=') return { kind: 'unique' };
    if (/^%[%{|}]$/.test(text)) return text[1];
    const [, letter, digits, name] = /^%([a-z]?)(?:(\d+)|\[(.*)\])$/is.exec(text) ?? [];
    if (letter === undefined)
      throw new Fault(
        template.span,
        `${quote(text)} in this template names no operand; a percent sign is written '%%'`,
      );
    const number = digits === undefined ? names.numberOf(name, template) : Number(digits);
    if (number < operandCount) return { kind: 'operand', operand: number, letter };
    if (number < operandCount + labels.length) return { kind: 'label', label: number - operandCount };
    const has = count(operandCount, 'operand') + (labels.length > 0 ? ` and ${count(labels.length, 'label')}` : '');
    throw new Fault(template.span, `${quote(text)} is out of range: this asm has ${has}, numbered from 0`);
  };
  return template.text
    .split(/(%[a-z]?(?:\d+|\[[^\]%]*\])|%.?)/is)
    .map(partOf)
    .filter((part) => part !== '');
}
