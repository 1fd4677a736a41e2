// Carries out insns for a whole interval of indexes at once. Where they would not all behave alike, the path keeps the
// lowest of them that do, and hands on the others.
import { operandOf, registerOf } from '../../../rtl/query';
import type { Rtl } from '../../../runtime/rtl';
import { partsOf } from '../../ir/effects';
import { bitsOf, bytesOf, isVolatile, valueOf } from '../../ir/values';
import { ALL_BITS, Scrambled, UNKNOWN, Unproved, difference, named, number, scaled, sum, type Value } from './values';

/** What has been written, the latest first. Paths share their common past. */
export type History = { readonly earlier: History | undefined; readonly value: Value } & (
  { readonly register: number } | { readonly register: undefined; readonly address: Value; readonly bits: number }
);

export interface Surroundings {
  /** What a register holds before the path writes it. */
  initial(register: number): Value;
  load(symbol: string, offset: bigint, bytes: number): Value | undefined;
  /** Takes the indexes that the path gives up. */
  handOn(low: bigint, high: bigint): void;
  /** The greatest index up to this one that can occur. */
  lastMet?(high: bigint): bigint;
  /** No more indexes than this are tried one by one. */
  readonly maxPoints: bigint;
}

const RELATIONS: Readonly<Record<string, ((gap: bigint) => boolean) | undefined>> = {
  eq: (gap) => gap === 0n,
  ne: (gap) => gap !== 0n,
  lt: (gap) => gap < 0n,
  le: (gap) => gap <= 0n,
  gt: (gap) => gap > 0n,
  ge: (gap) => gap >= 0n,
};

const BITWISE: Readonly<Record<string, ((left: bigint, right: bigint) => bigint) | undefined>> = {
  and: (left, right) => left & right,
  ior: (left, right) => left | right,
  xor: (left, right) => left ^ right,
};

/** A field of a register is picked by no more indexes than it has bits. */
const MAX_SHIFTED_POINTS = 64n;

export class Path {
  constructor(
    private readonly surroundings: Surroundings,
    readonly low: bigint,
    public high: bigint,
    public history: History | undefined,
  ) {}

  read(register: number): Value {
    for (let write = this.history; write; write = write.earlier) if (write.register === register) return write.value;
    return this.surroundings.initial(register);
  }

  /** Gives where the pattern jumps to, if it does. */
  execute(pattern: Rtl): Value | undefined {
    let [history, destination] = [this.history, undefined as Value | undefined];
    for (const part of partsOf(pattern)) {
      if (part.code === 'use') continue;
      if (part.code !== 'set' && part.code !== 'clobber') throw new Unproved(`it has a '${part.code}'`);
      const to = operandOf(part, 0);
      if (to.code === 'scratch') continue;
      const value = part.code === 'set' ? this.evaluate(operandOf(part, 1)) : UNKNOWN;
      const whole = to.code === 'subreg' ? operandOf(to, 0) : to;
      if (to.code === 'pc') destination = value === UNKNOWN ? undefined : value;
      else if (whole.code === 'reg') {
        const bits = Math.min(value.bits, bitsOf(to.mode));
        history = {
          earlier: history,
          register: registerOf(whole),
          value: bits === value.bits ? value : { ...value, bits },
        };
      } else if (to.code === 'mem' && !isVolatile(to)) {
        const address = this.evaluate(operandOf(to, 0));
        history = { earlier: history, register: undefined, address, bits: bitsOf(to.mode), value };
      } else throw new Unproved(`it writes a '${to.code}'`);
    }
    this.history = history;
    return destination;
  }

  evaluate(expression: Rtl): Value {
    const { code, mode } = expression;
    const operand = (index: number): Value => this.evaluate(operandOf(expression, index));
    switch (code) {
      case 'const_int':
        return number(valueOf(expression)!);
      case 'reg':
        return this.read(registerOf(expression));
      case 'pc':
        return UNKNOWN;
      case 'symbol_ref':
      case 'code_label':
        return named(expression.fields[0] as string);
      case 'label_ref':
      case 'const':
        return operand(0);
      case 'subreg':
      case 'truncate': {
        const value = operand(0);
        return { ...value, bits: Math.min(value.bits, bitsOf(mode)) };
      }
      case 'high':
        return named(`high ${operand(0).symbol} ${operand(0).offset}`);
      case 'lo_sum':
        if (operand(0).symbol === `high ${operand(1).symbol} ${operand(1).offset}`) return operand(1);
        throw new Unproved('it joins the halves of different addresses');
      case 'plus':
        return sum(operand(0), operand(1), bitsOf(mode));
      case 'minus':
        return difference(operand(0), operand(1), bitsOf(mode));
      case 'neg':
        return scaled(operand(0), -1n, bitsOf(mode));
      case 'mult':
        return scaled(operand(0), this.fixed(operand(1), bitsOf(mode), true), bitsOf(mode));
      case 'ashift': {
        // The known bits move up, and the zeros that come in are known too.
        const [value, count] = [operand(0), this.countOf(expression)];
        return scaled({ ...value, bits: value.bits + Number(count) }, 1n << count, bitsOf(mode));
      }
      case 'lshiftrt':
      case 'ashiftrt': {
        const value = operand(0);
        if (value.slope !== 0n && this.high - this.low > MAX_SHIFTED_POINTS)
          throw new Scrambled('it scrambles the index');
        return number(this.fixed(value, bitsOf(mode), code === 'ashiftrt') >> this.countOf(expression));
      }
      case 'sign_extend':
      case 'zero_extend': {
        const [value, bits] = [operand(0), bitsOf(operandOf(expression, 0).mode)];
        const isDistance = value.less && value.bits >= bits && code === 'sign_extend';
        return isDistance ? { ...value, bits: ALL_BITS } : this.exact(value, bits, code === 'sign_extend');
      }
      case 'mem':
        return this.load(expression);
      case 'compare':
        return { ...UNKNOWN, compared: [operand(0), operand(1), this.bitsCompared(expression)] };
      case 'if_then_else':
        return operand(this.holds(operandOf(expression, 0)) ? 1 : 2);
    }
    const bitwise = BITWISE[code];
    if (!bitwise) return number(this.holds(expression) ? 1n : 0n);
    return number(bitwise(this.fixed(operand(0), bitsOf(mode), false), this.fixed(operand(1), bitsOf(mode), false)));
  }

  private keepUpTo(last: bigint): void {
    if (last >= this.high) return;
    this.surroundings.handOn(last + 1n, this.high);
    this.high = last;
  }

  /** The low bits as a whole number that does not wrap round on this path. */
  private exact(value: Value, bits: number, isSigned: boolean): Value {
    if (value.symbol || value.bits < bits) throw new Unproved('it depends on bits that are not known');
    if (value.slope === 0n)
      return number(isSigned ? BigInt.asIntN(bits, value.offset) : BigInt.asUintN(bits, value.offset));
    const slope = BigInt.asIntN(bits, value.slope);
    if (slope !== 1n && slope !== -1n) this.limitPoints();
    const raw = slope * this.low + value.offset;
    const first = isSigned ? BigInt.asIntN(bits, raw) : BigInt.asUintN(bits, raw);
    const end = 1n << BigInt(isSigned ? bits - 1 : bits);
    if (slope > 0n) this.keepUpTo(this.low + (end - 1n - first) / slope);
    if (slope < 0n) this.keepUpTo(this.low + ((isSigned ? -end : 0n) - first) / slope);
    return { bits: ALL_BITS, slope, offset: value.offset + first - raw };
  }

  private limitPoints(): void {
    if (this.high - this.low <= this.surroundings.maxPoints) return;
    this.high = this.surroundings.lastMet?.(this.high) ?? this.high;
    if (this.high - this.low > this.surroundings.maxPoints) throw new Unproved('it treats too many values one by one');
  }

  /** The one number that a value is, once the path is narrow enough. */
  private fixed(value: Value, bits: number, isSigned: boolean): bigint {
    if (value.slope !== 0n) {
      this.limitPoints();
      this.keepUpTo(this.low);
    }
    return this.exact({ ...value, slope: 0n, offset: value.slope * this.low + value.offset }, bits, isSigned).offset;
  }

  private countOf(shift: Rtl): bigint {
    const operand = operandOf(shift, 1);
    const count = this.fixed(this.evaluate(operand), operand.mode === 'VOID' ? ALL_BITS : bitsOf(operand.mode), false);
    if (count >= bitsOf(shift.mode)) throw new Unproved(`it shifts by ${count}`);
    return count;
  }

  private load(mem: Rtl): Value {
    const address = operandOf(mem, 0);
    const { symbol, less, ...place } = this.evaluate(address);
    const offset = this.fixed(place, bitsOf(address.mode), true);
    const value = symbol && !less && this.surroundings.load(symbol, offset, bytesOf(mem.mode));
    if (value) return value;
    throw new Unproved('it reads outside its tables');
  }

  private bitsCompared(comparison: Rtl): number {
    const { mode } = operandOf(comparison, 0);
    return bitsOf(mode === 'VOID' ? operandOf(comparison, 1).mode : mode);
  }

  private holds(comparison: Rtl): boolean {
    const { code } = comparison;
    const isSigned = !code.endsWith('u');
    const relation = RELATIONS[isSigned ? code : code.slice(0, -1)];
    if (!relation) throw new Unproved(`it has a '${code}'`);
    const first = this.evaluate(operandOf(comparison, 0));
    const [one, other, bits] = first.compared ?? [
      first,
      this.evaluate(operandOf(comparison, 1)),
      this.bitsCompared(comparison),
    ];
    const [left, right] = [this.exact(one, bits, isSigned), this.exact(other, bits, isSigned)];
    const slope = left.slope - right.slope;
    const gap = slope * this.low + left.offset - right.offset;
    const result = relation(gap);
    // The gap is monotonic, so the result can change only where that reaches zero, or just after.
    if (slope !== 0n && (gap === 0n || gap < 0n !== slope < 0n)) {
      const steps = -gap / slope;
      if (relation(gap + slope * steps) !== result) this.keepUpTo(this.low + steps - 1n);
      else if (relation(gap + slope * (steps + 1n)) !== result) this.keepUpTo(this.low + steps);
    }
    return result;
  }
}
