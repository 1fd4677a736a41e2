// The text of operands.
import { operandOf, registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { Printer } from '../../target/backend-hooks';
import { splitOffset, valueOf } from '../ir/values';
import type { Machine } from '../machine/machine';

class Unprintable extends Error {}

export class OperandPrinter implements Printer {
  constructor(private readonly machine: Machine) {}

  plain(operand: Rtl): string {
    switch (operand.code) {
      case 'reg':
        return this.machine.registers.nameOf(registerOf(operand));
      case 'const_int':
        return valueOf(operand)!.toString();
      case 'symbol_ref':
      case 'code_label':
        return operand.fields[0] as string;
      case 'label_ref':
        return this.plain(operandOf(operand, 0));
      case 'const': {
        const [symbol, offset] = splitOffset(operand);
        return `${this.plain(symbol)}${offset < 0n ? '' : '+'}${offset}`;
      }
      default:
        throw new Unprintable();
    }
  }

  /** Absent if neither the hooks nor the defaults know the letter for this operand. */
  print(operand: Rtl, letter: string): string | undefined {
    try {
      return this.machine.hooks.printOperand?.(operand, letter, this) ?? this.byDefault(operand, letter);
    } catch (error) {
      if (error instanceof Unprintable || (error as Error).cause instanceof Unprintable) return undefined;
      throw error;
    }
  }

  private byDefault(operand: Rtl, letter: string): string | undefined {
    const { registers } = this.machine;
    const value = valueOf(operand);
    if (letter === 'n') return value === undefined ? undefined : (-value).toString();
    if (letter === 'z' && value === 0n && registers.zero !== undefined) return registers.nameOf(registers.zero);
    if (!['', 'z', 'l', 'c'].includes(letter)) return undefined;
    if (operand.code !== 'mem') return this.plain(operand);
    const [base, offset] = splitOffset(operandOf(operand, 0));
    return base.code === 'reg' ? `${offset}(${this.plain(base)})` : this.plain(operandOf(operand, 0));
  }
}
