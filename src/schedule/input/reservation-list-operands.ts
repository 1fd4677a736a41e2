// Turns what follows a reservation's name into a pattern that writes and reads those places.
import { integer, register, rtl } from '../../rtl/make';
import type { Rtl } from '../../runtime/rtl';
import type { Fault } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { Target } from '../../target/target';
import { declaredRegisters } from './assembly-registers';

/** No register is narrower, so a value never spills into the next. */
const MODE = 'QI';
/** Past the numbers that a description gives a meaning to, such as its stack pointer's. */
const FIRST_INVENTED = 1024;

const OPERAND = /(<-|←|=)|\[([^[\]]*)\]|([^\s,=<←[\]()]*)\(([^()]*)\)|([^\s,=<←[\]()]+)|[^\s,]/g;
const NUMBER = /^#?[-+]?(?:0x[\da-f]+|\d+)$/i;

/** Any word is a register. Those that the description declares keep their numbers, so aliases are one register. */
export class Registers {
  private readonly numbers: Map<string, number>;

  constructor(target: Target) {
    this.numbers = declaredRegisters(target);
  }

  named(name: string): Rtl {
    const key = name.toLowerCase();
    if (!this.numbers.has(key)) this.numbers.set(key, FIRST_INVENTED + this.numbers.size);
    return register(this.numbers.get(key)!, MODE, name);
  }
}

const unspec = (operands: readonly Rtl[]): Rtl =>
  rtl('unspec', MODE, operands.length > 0 ? operands : [integer(0n)], 0);

/** A register plus a number keeps that shape, so that two accesses can be told apart. */
function memory(address: string, registers: Registers): Rtl {
  const words = address.match(/[^\s,+*#-]+/g) ?? [];
  const regs = words.filter((word) => !NUMBER.test(word)).map((word) => registers.named(word));
  const simple = /^[^,+*-]+(?:[,+]?#?(-?)(\d+|0x[\da-f]+))?$/i.exec(address.replace(/\s/g, ''));
  if (!simple || regs.length !== 1 || NUMBER.test(words[0]!) || words.length !== (simple[2] ? 2 : 1)) {
    return rtl('mem', MODE, unspec(regs));
  }
  const offset = BigInt(simple[2] ?? 0) * (simple[1] ? -1n : 1n);
  return rtl('mem', MODE, offset === 0n ? regs[0] : rtl('plus', MODE, regs[0], integer(offset)));
}

export function readOperands(
  text: string,
  registers: Registers,
  fault: (offset: number, length: number, message: string) => Fault,
): Rtl {
  const operands: Rtl[] = [];
  let written: number | undefined;
  for (const { 0: whole, 1: arrow, 2: bracketed, 3: offset, 4: base, 5: word, index } of text.matchAll(OPERAND)) {
    const fail = (message: string): Fault => fault(index, whole.length, message);
    if (arrow) {
      if (written !== undefined) throw fail(`a line takes only one '<-' or '='`);
      if (operands.some(({ code }) => code === 'const_int')) throw fail('a number cannot be written to');
      written = operands.length;
    } else if (bracketed !== undefined) operands.push(memory(bracketed, registers));
    else if (base !== undefined) operands.push(memory(offset ? `${base}+${offset}` : base, registers));
    else if (word === undefined) throw fail(`unexpected ${quote(whole)}`);
    else if (word.includes('->')) throw fail(`write the results first, as in 'r3 <- r1, r2'`);
    else if (word.toLowerCase() === 'mem') operands.push(rtl('mem', 'BLK', rtl('scratch', 'VOID')));
    else if (NUMBER.test(word)) operands.push(integer(0n));
    else if (!/^[-+*/&|^]$/.test(word)) operands.push(registers.named(word));
  }

  written ??= operands[0]?.code === 'const_int' ? 0 : 1;
  const read = operands.slice(written).filter(({ code }) => code !== 'const_int');
  const sets = operands.slice(0, written).map((place) => rtl('set', 'VOID', place, unspec(read)));
  if (sets.length === 0) return unspec(read);
  return sets.length === 1 ? sets[0] : rtl('parallel', 'VOID', sets);
}
