// Multiplication and division by constants, through cheaper operations. Division is that of Granlund and Montgomery.
import { abs } from '../../common/integers';
import { operandOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { Emitter, isInsn } from '../emit/emitter';
import { binary, extend, nameOf, resize, tryComputing, unary } from '../emit/operations';
import type { Insn } from '../ir/insn';
import { bitsOf, constant, isPseudo, isRegister, valueOf } from '../ir/values';
import { asUnsigned, exactLog2, isInteger, lowMask } from './fold';
import { COPY_COST, SIMPLE_COST, type Selection } from './selection';
import { pseudoIndex, pseudoSetOf } from './traits';
import { countSets } from './usage';

const REDUCED = new Set(['mult', 'div', 'udiv', 'mod', 'umod']);

/** Emits arithmetic in one mode. */
class Arithmetic {
  readonly bits: number;

  constructor(
    private readonly emitter: Emitter,
    readonly mode: string,
  ) {
    this.bits = bitsOf(mode);
  }

  apply(code: string, left: Rtl, right: Rtl | bigint | number): Rtl {
    return binary(this.emitter, code, this.mode, left, typeof right === 'object' ? right : constant(right, this.mode));
  }

  negate(value: Rtl): Rtl {
    return unary(this.emitter, 'neg', this.mode, value);
  }

  /** The upper half of a product, shifted right. */
  highProduct(value: Rtl, factor: bigint, isSigned: boolean, count: number): Rtl | undefined {
    const { emitter, mode, bits } = this;
    const shift = isSigned ? 'ashiftrt' : 'lshiftrt';
    const { wordMode } = emitter.machine;
    const high = tryComputing(emitter, `${nameOf(isSigned ? 'smul' : 'umul', mode)}3_highpart`, mode, [
      value,
      constant(factor, mode),
    ]);
    if (high || 2 * bits > bitsOf(wordMode)) return high && this.apply(shift, high, count);
    const word = new Arithmetic(emitter, wordMode);
    const wide = extend(emitter, isSigned ? 'sign_extend' : 'zero_extend', value, mode, wordMode);
    return resize(emitter, word.apply(shift, word.apply('mult', wide, factor), bits + count), wordMode, mode);
  }
}

/** Absent unless the factor is a power of two, or next to one, times another. */
function shiftedProduct(math: Arithmetic, value: Rtl, factor: bigint): Rtl | undefined {
  if (factor === 0n) return undefined;
  const zeros = exactLog2(factor & -factor)!;
  const odd = factor >> BigInt(zeros);
  const shifted = (count: number | undefined): Rtl | undefined =>
    count === undefined || count >= math.bits ? undefined : math.apply('ashift', value, count);
  let product: Rtl | undefined;
  if (odd === 1n || odd === -1n) product = odd === 1n ? value : math.negate(value);
  else if ((product = shifted(exactLog2(odd - 1n)))) product = math.apply('plus', product, value);
  else if ((product = shifted(exactLog2(odd + 1n)))) product = math.apply('minus', product, value);
  else if ((product = shifted(exactLog2(1n - odd)))) product = math.apply('minus', value, product);
  return product && math.apply('ashift', product, zeros);
}

/** The least shift, with its factor, for which multiplying divides every value of `precision` bits exactly. */
function reciprocalOf(divisor: bigint, bits: number, precision: number): { factor: bigint; count: number } {
  for (let count = 0; ; count++) {
    const scale = 1n << BigInt(bits + count);
    const factor = scale / divisor + 1n;
    if (factor * divisor - scale <= scale >> BigInt(precision)) return { factor, count };
  }
}

function unsignedQuotient(math: Arithmetic, value: Rtl, divisor: bigint): Rtl | undefined {
  const { factor, count } = reciprocalOf(divisor, math.bits, math.bits);
  if (factor <= lowMask(math.bits)) return math.highProduct(value, factor, false, count);
  const high = math.highProduct(value, factor & lowMask(math.bits), false, 0);
  const half = high && math.apply('lshiftrt', math.apply('minus', value, high), 1);
  return half && math.apply('lshiftrt', math.apply('plus', half, high), count - 1);
}

/** The divisor is above 1. */
function signedQuotient(math: Arithmetic, value: Rtl, divisor: bigint): Rtl | undefined {
  const { bits } = math;
  const sign = (): Rtl => math.apply('ashiftrt', value, bits - 1);
  const power = exactLog2(divisor);
  if (power !== undefined) {
    const bias = math.apply('lshiftrt', power === 1 ? value : sign(), bits - power);
    return math.apply('ashiftrt', math.apply('plus', value, bias), power);
  }
  const { factor, count } = reciprocalOf(divisor, bits, bits - 1);
  const fits = factor <= lowMask(bits - 1);
  const high = math.highProduct(value, BigInt.asIntN(bits, factor), true, fits ? count : 0);
  return (
    high && math.apply('minus', fits ? high : math.apply('ashiftrt', math.apply('plus', high, value), count), sign())
  );
}

function reduced(math: Arithmetic, code: string, value: Rtl, known: bigint): Rtl | undefined {
  if (code === 'mult') return shiftedProduct(math, value, known);
  const isSigned = code === 'div' || code === 'mod';
  const divisor = !isSigned ? asUnsigned(known, math.mode) : abs(known);
  if (divisor < 2n || divisor > lowMask(math.bits - 1)) return undefined;
  const quotient = (isSigned ? signedQuotient : unsignedQuotient)(math, value, divisor);
  if (!quotient || code.endsWith('div')) return quotient && known < 0n ? math.negate(quotient) : quotient;
  const power = exactLog2(divisor);
  return math.apply(
    'minus',
    value,
    power ? math.apply('ashift', quotient, power) : math.apply('mult', quotient, divisor),
  );
}

export function reduceStrength(selection: Selection): void {
  const { func, machine, goal } = selection;
  const sets = countSets(func);
  const loads = new Map<Rtl, Insn>();
  const sourceOf = (insn: Insn): Rtl | undefined => pseudoSetOf(insn)?.fields[1] as Rtl | undefined;
  const isLoad = (insn: Insn): boolean => sourceOf(insn)?.code === 'const_int';

  const replacementOf = (insn: Insn, isInLoop: boolean): Insn | Insn[] => {
    const source = sourceOf(insn);
    if (!source) return insn;
    const to = operandOf(pseudoSetOf(insn)!, 0);
    if (source.code === 'const_int' && sets[pseudoIndex(to)] === 1) loads.set(to, insn);
    if (!REDUCED.has(source.code) || !isInteger(source.mode)) return insn;
    let [value, other] = [operandOf(source, 0), operandOf(source, 1)];
    if (source.code === 'mult' && loads.has(value)) [value, other] = [other, value];
    const load = isPseudo(other) ? loads.get(other) : undefined;
    const known = valueOf(load ? sourceOf(load)! : other);
    if (known === undefined || !isRegister(value)) return insn;

    const emitter = new Emitter(machine, func, insn.notes.span);
    const insns = emitter
      .sequence(() =>
        emitter.attempt(() => {
          const result = reduced(new Arithmetic(emitter, source.mode), source.code, value, known);
          if (result) emitter.move(to, result);
          return result;
        }),
      )
      .filter(isInsn);
    if (insns.length === 0 || insns.some(({ kind }) => kind !== 'plain')) return insn;
    // A loop loads its constants beforehand.
    const costOf = (one: Insn): number =>
      isInLoop && isLoad(one) ? Math.min(selection.costOf(one), SIMPLE_COST) : selection.costOf(one);
    const before = costOf(insn) + (load ? costOf(load) : 0);
    return insns.reduce((sum, one) => sum + costOf(one), -COPY_COST) <= before ? insns : insn;
  };
  for (const block of func.blocks) {
    if (!block.insns.some((insn) => isLoad(insn) || REDUCED.has(sourceOf(insn)?.code ?? ''))) continue;
    block.insns = block.insns.flatMap((insn) => replacementOf(insn, block.frequency > 1 && !goal.prefersSize));
  }
}
