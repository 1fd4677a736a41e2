// AAPCS64, for position-independent executables on Linux.
import type { Rtl } from '../../src/runtime/rtl';
import type { BackendHooks, Printer, SymbolRef } from '../../src/target/backend-hooks';

/** The forms of addresses.md that the compiler uses. */
type Address = { readonly base: Rtl } & (
  | { readonly kind: 'offset' | 'step'; readonly offset: number }
  | { readonly kind: 'index'; readonly index: Rtl; readonly operator: string; readonly shift: number }
  | { readonly kind: 'low'; readonly symbol: Rtl }
);

const STACK_POINTER = 31;
const SIZES: Readonly<Record<string, number | undefined>> = {
  ...{ QI: 1, HI: 2, SI: 4, DI: 8, SF: 4, DF: 8 },
  ...{ V8QI: 8, V4HI: 8, V2SI: 8, V2SF: 8 },
  ...{ V16QI: 16, V8HI: 16, V4SI: 16, V2DI: 16, V4SF: 16, V2DF: 16 },
};
const EXTENSIONS: Readonly<Record<string, string | undefined>> = { sign_extend: 'sxtw', zero_extend: 'uxtw' };

const partsOf = (rtl: Rtl): readonly Rtl[] => rtl.fields as readonly Rtl[];
const numberIn = (rtl: Rtl): number => Number(rtl.fields[0]);
const isStackPointer = (rtl: Rtl): boolean => rtl.code === 'reg' && numberIn(rtl) === STACK_POINTER;
const isRegister = (rtl: Rtl, mode: string): boolean =>
  rtl.mode === mode && (rtl.code === 'subreg' ? partsOf(rtl)[0] : rtl).code === 'reg';

function indexed(base: Rtl, scaled: Rtl): Address | undefined {
  const isShifted = scaled.code === 'ashift' && partsOf(scaled)[1].code === 'const_int';
  const extended = isShifted ? partsOf(scaled)[0] : scaled;
  const extension = EXTENSIONS[extended.code];
  const index = extension ? partsOf(extended)[0] : extended;
  if (!isRegister(base, 'DI') || !isRegister(index, extension ? 'SI' : 'DI') || isStackPointer(index)) return undefined;
  const shift = isShifted ? numberIn(partsOf(scaled)[1]) : 0;
  return { kind: 'index', base, index, operator: extension ?? 'lsl', shift };
}

function addressOf(rtl: Rtl): Address | undefined {
  if (isRegister(rtl, 'DI')) return { kind: 'offset', base: rtl, offset: 0 };
  if (rtl.code === 'post_modify') {
    const [base, step] = partsOf(partsOf(rtl)[1]);
    return { kind: 'step', base, offset: numberIn(step) };
  }
  if (rtl.code !== 'plus' && rtl.code !== 'lo_sum') return undefined;
  const [left, right] = partsOf(rtl);
  if (rtl.code === 'plus' && right.code !== 'const_int') return indexed(left, right) ?? indexed(right, left);
  if (!isRegister(left, 'DI')) return undefined;
  return rtl.code === 'plus'
    ? { kind: 'offset', base: left, offset: numberIn(right) }
    : { kind: 'low', base: left, symbol: right };
}

function isAligned(symbol: Rtl, size: number): boolean {
  const [first, second] = partsOf(symbol);
  if (symbol.code === 'const') return isAligned(first, size);
  if (symbol.code === 'plus') return isAligned(first, size) && numberIn(second) % size === 0;
  return symbol.code === 'symbol_ref' && (symbol as SymbolRef).alignment >= size;
}

function isValidAddress(mode: string, rtl: Rtl): boolean {
  const address = addressOf(rtl);
  const size = SIZES[mode];
  // Several vectors: those of ldp and stp, and those of ld2, st3 and the like.
  if (address && 'offset' in address && mode === 'OI')
    return address.offset % 16 === 0 && address.offset >= -1024 && address.offset < 1024;
  if (address?.kind === 'step' && /^V\dx/.test(mode)) return address.offset === 16 * Number(mode[1]);
  if (!address || !size) return address?.kind === 'offset' && address.offset === 0;
  switch (address.kind) {
    case 'step':
      return address.offset >= -256 && address.offset < 256;
    case 'offset': {
      const { offset } = address;
      return (offset >= -256 && offset < 256) || (offset >= 0 && offset < 4096 * size && offset % size === 0);
    }
    case 'index':
      return address.shift === 0 || 2 ** address.shift === size;
    case 'low':
      // The instruction holds the offset in units of the size.
      return isAligned(address.symbol, size);
  }
}

function registerName(register: Rtl, letter: string, printer: Printer): string {
  const name = printer.plain(register);
  if (name === 'sp') return letter === 'w' ? 'wsp' : name;
  return `${letter}${name.slice(1)}`;
}

function addressText(address: Address, printer: Printer): string {
  const base = printer.plain(address.base);
  switch (address.kind) {
    case 'offset':
      return address.offset === 0 ? `[${base}]` : `[${base},#${address.offset}]`;
    case 'step':
      return `[${base}],#${address.offset}`;
    case 'index': {
      const { operator, shift } = address;
      const index = registerName(address.index, operator === 'lsl' ? 'x' : 'w', printer);
      const modifier = shift > 0 ? `,${operator} #${shift}` : operator === 'lsl' ? '' : `,${operator}`;
      return `[${base},${index}${modifier}]`;
    }
    case 'low':
      return `[${base},#:lo12:${printer.plain(address.symbol)}]`;
  }
}

function printOperand(operand: Rtl, letter: string, printer: Printer): string | undefined {
  if (operand.code === 'mem' || letter === 'a') {
    const address = addressOf(operand.code === 'mem' ? partsOf(operand)[0] : operand);
    return address && addressText(address, printer);
  }
  if (operand.code === 'reg') return /^[xwbhsdqv]$/.test(letter) ? registerName(operand, letter, printer) : undefined;
  if (letter !== 'x' && letter !== 'w') return undefined;
  return operand.code === 'const_int' && numberIn(operand) === 0 ? `${letter}zr` : printer.plain(operand);
}

const numbered = (prefix: string, first: number, last: number): string[] =>
  Array.from({ length: last - first + 1 }, (_, index) => `${prefix}${first + index}`);

const integerArguments = numbered('x', 0, 7);
const floatArguments = numbered('v', 0, 7);
// A call keeps only the lower halves of v8 to v15, so a whole vector does not outlive one.
const callSaved = [...numbered('x', 19, 29), ...numbered('v', 8, 15)];

export const backend: BackendHooks = {
  c: {
    charIsSigned: false,
    wcharIsSigned: false,
    longDoubleSize: 16,
    vaListSize: 32,
    unnamedBitFieldsAlign: true,
    preprocessors: ['', '-12', '-13', '-14'].map((version) => `aarch64-linux-gnu-cpp${version}`),
  },

  registers: {
    // The last arguments are the least likely to be wanted for a call.
    allocatable: [
      ...integerArguments.toReversed(),
      ...numbered('x', 8, 15),
      'x17',
      'x18',
      ...floatArguments.toReversed(),
      ...numbered('v', 16, 31),
      ...callSaved,
    ],
    callSaved,
    framePointer: 'x29',
    returnAddress: 'x30',
    scratch: 'x16',
  },

  calls: {
    integerArguments,
    floatArguments,
    floatsOverflowToIntegers: false,
    variadicFloatsAreIntegers: false,
    extension: () => 'none',
    stackAlignment: 16,
  },

  switches: { tableThreshold: 5, tableEntries: 'relative' },

  isValidAddress,
  printOperand,
};
