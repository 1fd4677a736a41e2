// The text of insns, through the description's templates.
import type { Rtl } from '../../runtime/rtl';
import { Fault } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { InlineAsm, Insn } from '../ir/insn';
import type { Machine } from '../machine/machine';
import { OperandPrinter } from './operands';

type Template = InlineAsm['template'];

const ESCAPE = /%([a-zA-Z]?)(\d+)|%([%=])/g;

function parseTemplate(text: string): Template {
  const parts: Template[number][] = [];
  let at = 0;
  for (const { 0: whole, 1: letter, 2: digits, 3: sign, index } of text.matchAll(ESCAPE)) {
    const escape =
      sign === '%'
        ? sign
        : sign
          ? { kind: 'unique' as const }
          : { kind: 'operand' as const, operand: Number(digits), letter };
    parts.push(text.slice(at, index), escape);
    at = index + whole.length;
  }
  return [...parts, text.slice(at)].filter((part) => part !== '');
}

export class InsnPrinter {
  private readonly operands: OperandPrinter;
  /** By code and alternative. */
  private readonly templates: (Template[] | undefined)[] = [];
  private printed = 0;

  constructor(private readonly machine: Machine) {
    this.operands = new OperandPrinter(machine);
  }

  print(insn: Insn): string {
    const { asm } = insn.notes;
    const template = asm?.template ?? ((this.templates[insn.code] ??= [])[insn.alternative] ??= this.templateOf(insn));
    this.printed++;
    let text = '';
    for (const part of template) {
      if (typeof part === 'string') text += part;
      else if (part.kind === 'operand') text += this.printOperand(insn, insn.operands[part.operand], part);
      else text += part.kind === 'label' ? asm!.labels[part.label].name : String(this.printed);
    }
    return text;
  }

  private printOperand(
    insn: Insn,
    value: Rtl | undefined,
    { operand, letter }: { operand: number; letter: string },
  ): string {
    const text = value && this.operands.print(value, letter);
    if (text !== undefined) return text;
    const { name, insns } = this.machine.target;
    const where = insn.notes.asm ? 'this asm' : `the template of ${quote(insns[insn.code].name)}`;
    throw new Fault(
      insn.notes.span,
      `${name} cannot print '%${letter}${operand}' in ${where}${value ? `, where it is a ${value.code}` : ''}`,
    );
  }

  private templateOf({ code, alternative, notes }: Insn): Template {
    const { name, output } = this.machine.target.insns[code];
    const text =
      output.kind === 'single' ? output.template : output.kind === 'multi' ? output.templates[alternative] : '*';
    if (text === '#')
      throw new Fault(notes.span, `${quote(name)} must be split, but no split of the description applies`);
    if (text.startsWith('*'))
      throw new Fault(notes.span, `the template of ${quote(name)} is C code, which cannot be carried out`);
    return parseTemplate(text);
  }
}

export const printAsm = (machine: Machine, insn: Insn): string => new InsnPrinter(machine).print(insn);
