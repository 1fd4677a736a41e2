// Making and taking apart the operands of insns. Targets are little-endian, and each value fits one register.
import { integer, rtl } from '../../rtl/make';
import { modeSize } from '../../rtl/modes';
import { operandOf, registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { SymbolRef } from '../../target/backend-hooks';

export const FIRST_PSEUDO = 1024;

/** Registers that stand for places in the frame until it is laid out. Each appears only as `(plus BASE offset)`. */
export const FRAME_BASES = {
  locals: FIRST_PSEUDO - 4,
  incomingArguments: FIRST_PSEUDO - 3,
  outgoingArguments: FIRST_PSEUDO - 2,
} as const;

export const isPseudo = (value: Rtl): boolean => value.code === 'reg' && registerOf(value) >= FIRST_PSEUDO;
export const isHardRegister = (value: Rtl): boolean => value.code === 'reg' && registerOf(value) < FRAME_BASES.locals;
export const isFrameBase = (value: Rtl): boolean => value.code === 'reg' && !isPseudo(value) && !isHardRegister(value);
export const isFrameAddress = (value: Rtl): boolean =>
  value.code === 'plus' && isFrameBase(operandOf(value, 0)) && operandOf(value, 1).code === 'const_int';

/** A `subreg` is always the low part of a pseudo, or a wider view of it whose other bits are unknown. */
export const isRegister = ({ code }: Rtl): boolean => code === 'reg' || code === 'subreg';
export const isSymbolic = ({ code }: Rtl): boolean => code === 'symbol_ref' || code === 'label_ref' || code === 'const';

export const bytesOf = (mode: string): number => modeSize(mode)!;
export const bitsOf = (mode: string): number => modeSize(mode)! * 8;
export const INTEGER_MODES: readonly string[] = ['QI', 'HI', 'SI', 'DI'];
export const integerMode = (bytes: number): string => INTEGER_MODES[Math.log2(bytes)];

const SHARED_LIMIT = 256;
const SHARED = Array.from({ length: 2 * SHARED_LIMIT + 1 }, (_, index) => integer(BigInt(index - SHARED_LIMIT)));

/** A `const_int`, sign-extended from its mode as every one must be. There is one object for each small value. */
export function constant(value: bigint | number, mode = 'DI'): Rtl {
  const extended = BigInt.asIntN(bitsOf(mode), BigInt(value));
  return extended >= -SHARED_LIMIT && extended <= SHARED_LIMIT
    ? SHARED[Number(extended) + SHARED_LIMIT]
    : integer(extended);
}

export const ZERO = constant(0);
export const PC = rtl('pc', 'VOID');

/** Absent if it is no `const_int`. */
export const valueOf = (value: Rtl): bigint | undefined =>
  value.code === 'const_int' ? (value.fields[0] as bigint) : undefined;

export const set = (to: Rtl, from: Rtl): Rtl => ({ code: 'set', mode: 'VOID', fields: [to, from] });

export const symbolRef = (name: string, mode: string, isLocal: boolean, alignment = 1): SymbolRef => ({
  code: 'symbol_ref',
  mode,
  fields: [name],
  isLocal,
  alignment,
});

/** Whether a symbolic constant is defined in this file. Others come from a table that the loader fills. */
export function isLocal(value: Rtl): boolean {
  if (value.code === 'const' || value.code === 'plus') return isLocal(operandOf(value, 0));
  return value.code === 'label_ref' || (value as Partial<SymbolRef>).isLocal === true;
}

/** Further from its symbol than this, an address may be out of a relocation's range. */
const MAX_SYMBOL_OFFSET = 1n << 20n;

/** A base and a constant offset, which may be 0. */
export function splitOffset(address: Rtl): [base: Rtl, offset: bigint] {
  const sum = address.code === 'const' ? operandOf(address, 0) : address;
  const offset = sum.code === 'plus' ? valueOf(operandOf(sum, 1)) : undefined;
  return offset === undefined ? [address, 0n] : [operandOf(sum, 0), offset];
}

/** The sum in its canonical form. It need not be a valid operand. */
export function plusConstant(value: Rtl, amount: bigint, mode: string): Rtl {
  if (value.code === 'const_int') return constant(valueOf(value)! + amount, mode);
  const [base, earlier] = splitOffset(value);
  const offset = constant(earlier + amount, mode);
  if (offset === ZERO && !isFrameBase(base)) return base;
  const sum = rtl('plus', mode, base, offset);
  const isNear = earlier + amount > -MAX_SYMBOL_OFFSET && earlier + amount < MAX_SYMBOL_OFFSET;
  return base.code === 'symbol_ref' && isLocal(base) && isNear ? rtl('const', mode, sum) : sum;
}

/** Of a constant, a register, or memory that is at least as wide. */
export function lowPart(value: Rtl, mode: string): Rtl {
  if (value.mode === mode) return value;
  if (value.code === 'const_int') return constant(valueOf(value)!, mode);
  if (value.code === 'subreg') return lowPart(operandOf(value, 0), mode);
  return value.code === 'mem' || isHardRegister(value) ? { ...value, mode } : rtl('subreg', mode, value, 0);
}

/** Of a constant or memory whose mode is `whole`. The high part of a register is no operand. */
export function highPart(value: Rtl, mode: string, whole: string): Rtl | undefined {
  const below = BigInt(bytesOf(whole) - bytesOf(mode));
  if (value.code === 'const_int') return constant(valueOf(value)! >> (below * 8n), mode);
  if (value.code !== 'mem') return undefined;
  const address = operandOf(value, 0);
  return { ...value, mode, fields: [plusConstant(address, below, address.mode)] };
}

interface MemoryAttributes {
  /** The variable that it is part of, or `SPILL`. Absent if it is reached through a pointer. */
  readonly object?: string;
  readonly isVolatile?: boolean;
  /** Nothing stores to it while the program runs. */
  readonly isReadOnly?: boolean;
  /** What the address is a multiple of. It matters only for a vector, and is its size if absent. */
  readonly alignment?: number;
}

/** A slot that no pointer of the program's can reach. */
export const SPILL = '%sfp';

/** The attributes are kept as a compiler's dump has them, which is how the scheduler reads them. */
export const memory = (
  mode: string,
  address: Rtl,
  { object, isVolatile, isReadOnly, alignment }: MemoryAttributes = {},
): Rtl & Aligned => ({
  code: 'mem',
  mode,
  fields: [address],
  flags: isVolatile ? 'v' : isReadOnly ? 'u' : '',
  remark: object === undefined ? '0 *pointer A8' : `0 ${object} A8`,
  alignment,
});

type Aligned = Pick<MemoryAttributes, 'alignment'>;

type Pooled = { readonly content?: Uint8Array };

/** For memory in the constant pool. */
export const withContent = (mem: Rtl, content: Uint8Array): Rtl & Pooled => ({ ...mem, content });
export const contentOf = (value: Rtl & Pooled): Uint8Array | undefined => value.content;

export const withAlignment = (mem: Rtl, alignment: number): Rtl & Aligned => ({ ...mem, alignment });
export const alignmentIn = (mem: Rtl & Aligned): number => mem.alignment ?? bytesOf(mem.mode);
export const isAligned = (mem: Rtl): boolean => alignmentIn(mem) >= bytesOf(mem.mode);

export const withAddress = (mem: Rtl, address: Rtl): Rtl => ({ ...mem, fields: [address] });
export const isVolatile = ({ flags }: Rtl): boolean => flags === 'v';
export const isReadOnly = ({ flags }: Rtl): boolean => flags === 'u';
