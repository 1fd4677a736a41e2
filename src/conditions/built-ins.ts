// The names of the compiler that mean the same on every target.
import { isPowerOfTwo } from '../common/integers';
import { CODES } from '../rtl/codes';
import { integer } from '../rtl/make';
import { isFloatMode, modeSize } from '../rtl/modes';
import { isRtlVector, rtlEqual } from '../runtime/match';
import type { Rtl, RtlField } from '../runtime/rtl';
import { isRtlValue, type Known } from './values';

/** Gives nothing for operands that it has no meaning for. */
type BuiltIn = (...operands: (Known | undefined)[]) => Known | boolean | undefined;
type Result = ReturnType<BuiltIn>;

const NAMES = new Map<string, Known>([
  ['true', 1n],
  ['false', 0n],
  ['NULL', 0n],
  ['NULL_RTX', 0n],
  ['BITS_PER_UNIT', 8n],
  ['HOST_BITS_PER_WIDE_INT', 64n],
  ['HOST_WIDE_INT_1', 1n],
  ['HOST_WIDE_INT_1U', 1n],
  ['HOST_WIDE_INT_M1', -1n],
  ['HOST_WIDE_INT_M1U', -1n],
  ['const0_rtx', integer(0n)],
  ['const1_rtx', integer(1n)],
  ['const2_rtx', integer(2n)],
  ['constm1_rtx', integer(-1n)],
  ...Array.from(CODES.keys(), (code) => [code.toUpperCase(), code] as const),
]);

export const builtInName = (name: string): Known | undefined =>
  NAMES.get(name) ?? /^(?:E_)?([A-Z]\w+)mode$/.exec(name)?.[1];

const ofRtl =
  (read: (rtl: Rtl, ...rest: (Known | undefined)[]) => Result): BuiltIn =>
  (rtl, ...rest) =>
    isRtlValue(rtl) ? read(rtl, ...rest) : undefined;

const ofMode =
  (read: (mode: string) => Result): BuiltIn =>
  (mode) =>
    typeof mode === 'string' ? read(mode) : undefined;

const ofNumbers =
  (count: number, compute: (...numbers: bigint[]) => Result): BuiltIn =>
  (...operands) =>
    operands.length === count && operands.every((one) => typeof one === 'bigint') ? compute(...operands) : undefined;

const hasCode = (...codes: string[]): BuiltIn => ofRtl(({ code }) => codes.includes(code));

const fromField = (field: RtlField | undefined): Result => (typeof field === 'number' ? BigInt(field) : field);

/** The field of an expression that has this code. */
const fieldOf = (code: string, index: number): BuiltIn =>
  ofRtl((rtl) => (rtl.code === code ? fromField(rtl.fields[index]) : undefined));

const anyField = ofRtl(({ fields }, index) => fromField(fields[Number(index)]));

function vectorOf({ fields }: Rtl, index: Known | undefined): readonly Rtl[] | undefined {
  const field = fields[Number(index)];
  return isRtlVector(field) ? field : undefined;
}

const sizeIn = (scale: number): BuiltIn => ofMode((mode) => fromField(modeSize(mode) && modeSize(mode)! * scale));
const isWidth = (bits: bigint): boolean => bits > 0n && bits <= 64n;
const halvesOf = (value: bigint): number[] => [value >> 32n, value].map((half) => Number(BigInt.asUintN(32, half)));

function countOnes(bits: number): number {
  let ones = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) ones++;
  return ones;
}

function highestBit(value: bigint): bigint {
  const [high, low] = halvesOf(value);
  return BigInt(high === 0 ? 31 - Math.clz32(low) : 63 - Math.clz32(high));
}

export const BUILT_IN_FUNCTIONS: ReadonlyMap<string, BuiltIn> = new Map(
  Object.entries<BuiltIn>({
    GET_CODE: ofRtl(({ code }) => code),
    GET_MODE: ofRtl(({ mode }) => mode),
    INTVAL: fieldOf('const_int', 0),
    UINTVAL: fieldOf('const_int', 0),
    REGNO: fieldOf('reg', 0),
    SUBREG_REG: fieldOf('subreg', 0),
    SUBREG_BYTE: fieldOf('subreg', 1),
    SET_DEST: fieldOf('set', 0),
    SET_SRC: fieldOf('set', 1),
    XEXP: anyField,
    XINT: anyField,
    XVECLEN: ofRtl((rtl, index) => fromField(vectorOf(rtl, index)?.length)),
    XVECEXP: ofRtl((rtl, index, at) => vectorOf(rtl, index)?.[Number(at)]),
    REG_P: hasCode('reg'),
    MEM_P: hasCode('mem'),
    SUBREG_P: hasCode('subreg'),
    CONST_INT_P: hasCode('const_int'),
    CONST_DOUBLE_P: hasCode('const_double'),
    CONST_SCALAR_INT_P: hasCode('const_int', 'const_wide_int'),
    SYMBOL_REF_P: hasCode('symbol_ref'),
    LABEL_REF_P: hasCode('label_ref'),
    CONSTANT_P: ofRtl(({ code }) => CODES.get(code)?.kind === 'constant'),
    COMPARISON_P: ofRtl(({ code }) => CODES.get(code)?.kind === 'comparison'),
    MEM_VOLATILE_P: ofRtl(({ flags }) => flags?.includes('v') ?? false),
    rtx_equal_p: ofRtl((a, b) => (isRtlValue(b) ? rtlEqual(a, b) : undefined)),
    GET_MODE_SIZE: sizeIn(1),
    GET_MODE_BITSIZE: sizeIn(8),
    FLOAT_MODE_P: ofMode(isFloatMode),
    VECTOR_MODE_P: ofMode((mode) => /^V(Nx)?\d/.test(mode)),
    CONST0_RTX: ofMode((mode) => (/^([BQHSDTOX]I|VOID)$/.test(mode) ? integer(0n) : undefined)),
    GEN_INT: ofNumbers(1, (value) => integer(BigInt.asIntN(64, value))),
    IN_RANGE: ofNumbers(3, (value, low, high) => BigInt.asUintN(64, value - low) <= BigInt.asUintN(64, high - low)),
    exact_log2: ofNumbers(1, (value) => (isPowerOfTwo(BigInt.asUintN(64, value)) ? highestBit(value) : -1n)),
    floor_log2: ofNumbers(1, highestBit),
    clz_hwi: ofNumbers(1, (value) => 63n - highestBit(value)),
    ctz_hwi: ofNumbers(1, (value) => (value === 0n ? 64n : highestBit(value & -value))),
    popcount_hwi: ofNumbers(1, (value) => BigInt(halvesOf(value).reduce((sum, half) => sum + countOnes(half), 0))),
    sext_hwi: ofNumbers(2, (value, bits) => (isWidth(bits) ? BigInt.asIntN(Number(bits), value) : undefined)),
    zext_hwi: ofNumbers(2, (value, bits) => (isWidth(bits) ? BigInt.asUintN(Number(bits), value) : undefined)),
    pow2p_hwi: ofNumbers(1, (value) => isPowerOfTwo(BigInt.asUintN(64, value))),
  }),
);
