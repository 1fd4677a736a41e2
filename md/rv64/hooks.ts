// The lp64d calling convention, for position-independent executables on Linux.
import type { Rtl } from '../../src/runtime/rtl';
import type { BackendHooks, Printer } from '../../src/target/backend-hooks';

const numbered = (prefix: string, first: number, last: number): string[] =>
  Array.from({ length: last - first + 1 }, (_, index) => `${prefix}${first + index}`);

const integerArguments = numbered('a', 0, 7);
const floatArguments = numbered('fa', 0, 7);
const callSaved = [...numbered('s', 0, 11), ...numbered('fs', 0, 11)];

function printOperand(operand: Rtl, letter: string, printer: Printer): string | undefined {
  const isRegister = operand.code === 'reg';
  if (letter === 'i') return isRegister ? '' : 'i';
  if (letter !== 'a') return undefined;
  if (operand.code === 'const_int') return `${printer.plain(operand)}(zero)`;
  return isRegister ? `0(${printer.plain(operand)})` : printer.plain(operand);
}

export const backend: BackendHooks = {
  c: {
    charIsSigned: false,
    wcharIsSigned: true,
    longDoubleSize: 16,
    vaListSize: 8,
    preprocessors: ['', '-12', '-13', '-14'].map((version) => `riscv64-linux-gnu-cpp${version}`),
  },

  registers: {
    // The last arguments are the least likely to be wanted for a call.
    allocatable: [
      ...integerArguments.toReversed(),
      ...numbered('t', 0, 5),
      ...floatArguments.toReversed(),
      ...numbered('ft', 0, 11),
      ...callSaved,
    ],
    callSaved,
    framePointer: 's0',
    returnAddress: 'ra',
    scratch: 't6',
  },

  calls: {
    integerArguments,
    floatArguments,
    floatsOverflowToIntegers: true,
    variadicFloatsAreIntegers: true,
    // Even an unsigned word is sign-extended.
    extension: (size, isSigned) => (isSigned || size === 4 ? 'sign' : 'zero'),
    stackAlignment: 16,
  },

  switches: { tableThreshold: 5, tableEntries: 'relative' },

  // With this, `la` goes through the global offset table.
  header: ['\t.option\tpic'],

  printOperand,
};
