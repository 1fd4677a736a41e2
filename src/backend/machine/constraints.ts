// Constraint strings, resolved through the description.
import { integer, rtl } from '../../rtl/make';
import { registerOf } from '../../rtl/query';
import { rtlEqual } from '../../runtime/match';
import type { Rtl } from '../../runtime/rtl';
import type { Patterns } from '../../target/patterns';
import { isHardRegister, isRegister } from '../ir/values';
import type { HardRegisters } from './registers';

/** What one operand may be in one alternative. */
export interface Choice {
  readonly registers: ReadonlySet<number>;
  /** The constraints that a constant or memory could meet. */
  readonly others: readonly string[];
  readonly allowsMemory: boolean;
  /** There is no constraint, or `X`. */
  readonly allowsAnything: boolean;
  /** The operand that it must be the same as. */
  readonly matches: number | undefined;
  readonly isEarlyClobber: boolean;
  /** From `?` and `!`. */
  readonly penalty: number;
  /** The names that the description does not define. */
  readonly unknown: readonly string[];
}

export interface OperandConstraint {
  readonly isOutput: boolean;
  readonly isInput: boolean;
  /** It may change places with the operand after it. */
  readonly isCommutative: boolean;
  /** One for each alternative; none if the string is empty. */
  readonly choices: readonly Choice[];
}

const PENALTIES: Readonly<Record<string, number>> = { '?': 1, '^': 1, '!': 100, $: 100 };

export class Constraints {
  private readonly parsed = new Map<string, OperandConstraint>();
  private readonly classes = new Map<string, readonly number[]>();

  constructor(
    private readonly patterns: Patterns,
    private readonly registers: HardRegisters,
    private readonly wordMode: string,
  ) {}

  /** The same object for the same text. */
  of(text: string): OperandConstraint {
    let constraint = this.parsed.get(text);
    if (!constraint) {
      constraint = {
        isOutput: /[=+]/.test(text),
        isInput: !text.includes('='),
        isCommutative: text.includes('%'),
        choices: text.trim() === '' ? [] : text.split(',').map((alternative) => this.parseChoice(alternative)),
      };
      this.parsed.set(text, constraint);
    }
    return constraint;
  }

  /** Whether an operand meets a choice as it stands. A pseudo could get any register, but is no memory. */
  allows(choice: Choice, operand: Rtl, operands: readonly Rtl[]): boolean {
    if (choice.allowsAnything) return true;
    if (choice.matches !== undefined && mayMatch(operand, operands[choice.matches])) return true;
    if (isHardRegister(operand)) return choice.registers.has(registerOf(operand));
    if (isRegister(operand) || operand.code === 'scratch') return choice.registers.size > 0;
    return choice.others.some((name) => this.patterns.meetsConstraint(name, operand));
  }

  private parseChoice(text: string): Choice {
    const all = this.patterns.constraintNames(text);
    const names = all.filter((name) => !/^\d/.test(name));
    const matched = all.find((name) => /^\d/.test(name));
    const kindOf = (name: string): string | undefined => this.patterns.constraints.get(name)?.kind;
    const isClass = (name: string): boolean => name === 'r' || kindOf(name) === 'register';
    const others = names.filter((name) => !isClass(name));
    const someMemory = rtl('mem', this.wordMode, rtl('plus', this.wordMode, this.stackPointer(), integer(0n)));
    return {
      registers: new Set(
        names.flatMap((name) => (isClass(name) ? this.classOf(name) : /^[gp]$/.test(name) ? this.classOf('r') : [])),
      ),
      others,
      allowsMemory: others.some((name) => kindOf(name) === 'memory' || this.patterns.meetsConstraint(name, someMemory)),
      allowsAnything: all.length === 0 || names.includes('X'),
      matches: matched === undefined ? undefined : Number(matched),
      isEarlyClobber: text.includes('&'),
      penalty: [...text].reduce((sum, sign) => sum + (PENALTIES[sign] ?? 0), 0),
      unknown: names.filter((name) => kindOf(name) === undefined && !/^[rg]$/.test(name)),
    };
  }

  private stackPointer(): Rtl {
    return this.registers.reg(this.registers.stackPointer, this.wordMode);
  }

  private classOf(name: string): readonly number[] {
    let members = this.classes.get(name);
    if (!members) {
      const isMember = (number: number): boolean =>
        this.patterns.meetsConstraint(name, this.registers.reg(number, this.wordMode));
      this.classes.set(name, (members = this.registers.all.filter(isMember)));
    }
    return members;
  }
}

function mayMatch(operand: Rtl, other: Rtl | undefined): boolean {
  if (!other) return false;
  if (!isRegister(operand) || !isRegister(other)) return rtlEqual(operand, other);
  return !isHardRegister(operand) || !isHardRegister(other) || registerOf(operand) === registerOf(other);
}
