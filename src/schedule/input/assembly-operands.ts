// Reads one typed operand as RTL, in each way that it can be read.
import { integer, register, rtl } from '../../rtl/make';
import type { Rtl } from '../../runtime/rtl';
import type { Target } from '../../target/target';
import { isLocalReference, readExpression, type Read, type Value } from './assembly-expressions';
import type { Slot } from './assembly-forms';
import { RegisterNames } from './assembly-registers';
import type { Token } from './assembly-tokens';

export interface Reading extends Read<Rtl> {
  /** What predicates and constraints see in place of a number that only the assembler knows. */
  readonly standIn?: Rtl;
}

/** How freely words are taken. A statement is tried strictly first. */
export interface Leniency {
  /** Where no registers are declared, any word may be one. */
  readonly anyWordIsRegister?: boolean;
  /** Whether a word that names a register may be a symbol all the same. */
  readonly isSymbol?: (word: string) => boolean;
  /** To explain a fault, an address need only be written like one of the description's. */
  readonly anyAddressFits?: boolean;
}

const INTEGER_MODES: Readonly<Record<number, string>> = { 1: 'QI', 2: 'HI', 4: 'SI', 8: 'DI', 16: 'TI' };
/** The number of the `unspec` around what only the assembler or the linker can work out. */
const UNSPEC_ASSEMBLER = -1;

export class OperandReader {
  readonly registers: RegisterNames;
  /** What `.equ` and its like have defined so far. */
  readonly constants = new Map<string, Value>();
  readonly wordMode: string;
  readonly offsetRange: readonly [number, number];
  readonly offsetOperators: readonly string[];
  /** By name and mode. Shared, since a long file names the same few again and again. */
  private readonly regs = new Map<string, Map<string, Rtl>>();
  private readonly wordBits: number | undefined;
  private readonly zeroRegister: number | undefined;
  private readonly generalRegister: number;

  /** A description that `spellsAddresses` has no `offset(base)`. */
  constructor(
    target: Target,
    private readonly spellsAddresses: boolean,
  ) {
    this.generalRegister = target.constant('GENERAL_REGS_FIRST') ?? 0;
    this.registers = new RegisterNames(target);
    const wordBytes = target.constant('UNITS_PER_WORD');
    this.wordMode = INTEGER_MODES[wordBytes ?? 4] ?? 'SI';
    this.wordBits = wordBytes !== undefined && wordBytes in INTEGER_MODES ? wordBytes * 8 : undefined;
    this.zeroRegister = target.constant('ZERO_REGNUM');
    this.offsetRange = [
      target.constant('MIN_ADDRESS_OFFSET') ?? -Infinity,
      target.constant('MAX_ADDRESS_OFFSET') ?? Infinity,
    ];
    this.offsetOperators = [...target.enumeration('offset_operator').keys()];
  }

  modeOf({ mode }: { readonly mode: string }): string {
    return mode === 'VOID' ? this.wordMode : mode;
  }

  readings(slot: Slot, tokens: readonly Token[], at: number, leniency: Leniency): Reading[] {
    if (at >= tokens.length) return [];
    if (slot.role === 'label' || slot.role === 'label_ref') return this.label(slot, tokens, at, leniency);
    const named = slot.names?.get(tokens[at].text.toLowerCase());
    if (named !== undefined) return [{ value: integer(BigInt(named)), next: at + 1 }];
    if (slot.takesOnlyNames) return [];

    const readings: Reading[] = [];
    const reg = this.register(tokens, at, this.modeOf(slot), leniency);
    if (this.registers.letters.has(slot.letter)) return reg ? this.lettered(slot, reg, tokens[at]) : [];
    if (reg) readings.push(reg);
    if (reg && slot.letter === 'z' && reg.value.fields[0] === (this.zeroRegister ?? 0)) {
      readings.push({ value: integer(0n), next: reg.next });
    }
    if (reg && !leniency.isSymbol && !leniency.anyWordIsRegister) return readings;

    const constant = this.expression(tokens, at, leniency);
    const address = this.spellsAddresses ? undefined : this.address(tokens, at, constant, leniency);
    if (address) {
      const wrap = (inner: Rtl): Rtl => (slot.role === 'address' ? inner : rtl('mem', this.modeOf(slot), inner));
      readings.push({ ...address, value: wrap(address.value), standIn: address.standIn && wrap(address.standIn) });
    }
    if (constant) {
      const { value, next } = constant;
      const isNumber = value.symbol === undefined;
      // `%z` prints zero as a register.
      if (slot.letter === 'z' && isNumber && !value.isUnknown && value.offset === 0n) return readings;
      if (slot.letter === 'n' && !isNumber) return readings;
      const standIn = isNumber && value.isUnknown ? integer(unprinted(slot, 1n)) : undefined;
      const meant = { ...value, offset: unprinted(slot, value.offset) };
      readings.push({ value: this.constant(meant, this.modeOf(slot)), next, standIn });
    }
    return readings;
  }

  register(tokens: readonly Token[], at: number, mode: string, leniency: Leniency): Reading | undefined {
    const hasSigil = tokens[at]?.text === '%' && !this.registers.areDeclared && tokens[at + 2]?.text !== '(';
    const word = tokens[hasSigil ? at + 1 : at] as Token | undefined;
    if (!word || (word.kind !== 'word' && !hasSigil)) return undefined;
    const name = hasSigil ? `%${word.text}` : word.text;
    if (this.constants.has(name) && !this.registers.declared.has(name)) return undefined;
    const number = this.registers.numberOf(name, leniency.anyWordIsRegister);
    if (number === undefined) return undefined;
    const modes = this.regs.get(name) ?? this.regs.set(name, new Map()).get(name)!;
    if (!modes.has(mode)) modes.set(mode, register(number, mode, name));
    return { value: modes.get(mode)!, next: at + (hasSigil ? 2 : 1) };
  }

  expression(tokens: readonly Token[], at: number, { isSymbol }: Leniency): Read<Value> | undefined {
    return readExpression(tokens, at, (word) => {
      const defined = this.constants.get(word);
      if (defined) return defined;
      const isRegister = this.registers.numberOf(word) !== undefined && !isSymbol?.(word);
      return isRegister ? undefined : { symbol: word, offset: 0n };
    });
  }

  /** The least and the greatest number that an operand of this mode can hold. */
  limits(mode: string): [bigint, bigint] {
    const half = 1n << BigInt(this.bitsOf(mode) - 1);
    return [-half, half - 1n];
  }

  /** The zero register is the constant, or else stands where a general register may, whatever its own class. */
  private lettered({ letter }: Slot, reg: Reading, { text }: Token): Reading[] {
    if (!this.registers.suits(text, letter)) return [];
    if (reg.value.fields[0] !== this.zeroRegister) return [reg];
    return [
      { value: integer(0n), next: reg.next },
      { ...reg, standIn: register(this.generalRegister, reg.value.mode, text) },
    ];
  }

  private bitsOf(mode: string): number {
    if (mode === 'DI' || mode === 'TI') return 64;
    return this.wordBits ?? 32;
  }

  /** RTL keeps a number sign-extended, however it was written. */
  private number(value: bigint, mode: string): bigint {
    const bits = this.bitsOf(mode);
    return value >> BigInt(bits) === 0n ? BigInt.asIntN(bits, value) : value;
  }

  private constant({ symbol, offset, isUnknown }: Value, mode: string): Rtl {
    if (symbol === undefined && !isUnknown) return integer(this.number(offset, mode));
    const named = symbol === undefined ? integer(0n) : rtl('symbol_ref', mode, symbol);
    if (isUnknown) return rtl('const', mode, rtl('unspec', mode, [named], UNSPEC_ASSEMBLER));
    return offset === 0n ? named : rtl('const', mode, rtl('plus', mode, named, integer(offset)));
  }

  /** A label with an offset is refused, since instructions change places. */
  private label(slot: Slot, tokens: readonly Token[], at: number, leniency: Leniency): Reading[] {
    const read = this.expression(tokens, at, leniency);
    if (read?.value.symbol === undefined || read.value.offset !== 0n || read.value.isUnknown) return [];
    const { symbol } = read.value;
    // `1b` is the label named `1`. `1f` keeps its letter, so that it is never taken for the head of its own loop.
    const name = rtl('symbol_ref', this.wordMode, isLocalReference(symbol) ? symbol.replace(/b$/, '') : symbol);
    return [{ value: slot.role === 'label' ? name : rtl('label_ref', this.wordMode, name), next: read.next }];
  }

  /** `(base)`, `offset(base)` or `%operator(symbol)(base)`. `offset` is the expression that starts at `at`. */
  private address(
    tokens: readonly Token[],
    at: number,
    offset: Read<Value> | undefined,
    leniency: Leniency,
  ): Reading | undefined {
    const mode = this.wordMode;
    if (tokens[at].text === '%' && tokens[at + 2]?.text === '(') return this.lowPart(tokens, at, leniency);
    const bare = this.base(tokens, at, leniency);
    if (bare) return bare;
    const base = offset && this.base(tokens, offset.next, leniency);
    if (!base) return undefined;
    const displacement = this.constant(offset.value, mode);
    const sum = rtl('plus', mode, base.value, displacement);
    if (offset.value.symbol !== undefined) {
      // A whole address does not fit a bounded offset.
      return this.offsetRange[1] === Infinity ? { value: sum, next: base.next } : undefined;
    }
    if (offset.value.isUnknown) return { value: sum, next: base.next, standIn: base.value };
    return offset.value.offset === 0n ? base : { value: sum, next: base.next };
  }

  private lowPart(tokens: readonly Token[], at: number, leniency: Leniency): Reading | undefined {
    const mode = this.wordMode;
    const operator = this.offsetOperators.indexOf(tokens[at + 1].text.toLowerCase());
    if (operator < 0 && this.offsetOperators.length > 0) return undefined;
    const argument = this.expression(tokens, at + 2, { isSymbol: () => true });
    const base = argument && this.base(tokens, argument.next, leniency);
    if (!base) return undefined;
    // Other operators may name something else than what is accessed, such as the place of the high part.
    const isPlain = operator === 0 && argument.value.symbol !== undefined;
    const low = this.constant(isPlain ? argument.value : { offset: 0n, isUnknown: true }, mode);
    return { value: rtl('lo_sum', mode, base.value, low), next: base.next };
  }

  private base(tokens: readonly Token[], at: number, leniency: Leniency): Reading | undefined {
    const reg = tokens[at]?.text === '(' ? this.register(tokens, at + 1, this.wordMode, leniency) : undefined;
    return reg && tokens[reg.next]?.text === ')' ? { value: reg.value, next: reg.next + 1 } : undefined;
  }
}

/** The operand for which a slot prints this number: `%n` negates. */
export const unprinted = ({ letter }: Slot, number: bigint): bigint => (letter === 'n' ? -number : number);

/** The number in an address `(plus base number)`. */
export function offsetOf({ code, fields }: Rtl): bigint | undefined {
  const address = fields[0] as Rtl;
  if (code !== 'mem' || address.code !== 'plus') return undefined;
  const offset = address.fields[1] as Rtl;
  return offset.code === 'const_int' ? (offset.fields[0] as bigint) : undefined;
}
