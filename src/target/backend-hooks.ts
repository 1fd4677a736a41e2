// What `compile` must know of a machine that a description cannot say. Registers go by the description's names.
import type { Rtl } from '../runtime/rtl';

/** A `symbol_ref` that the compiler made. */
export interface SymbolRef extends Rtl {
  /** Whether the file being compiled defines it, so that its distance from the code is known when linking. */
  readonly isLocal: boolean;
  readonly alignment: number;
}

/** How `printOperand` prints the parts of an operand. */
export interface Printer {
  /** A register by its name in the description, a number in decimal, a symbol with its offset, or a label. */
  plain(operand: Rtl): string;
}

export interface BackendHooks {
  readonly c: {
    readonly charIsSigned: boolean;
    readonly wcharIsSigned: boolean;
    readonly longDoubleSize: number;
    readonly vaListSize: number;
    /** Whether the type of an unnamed bit-field counts towards the alignment of its record. */
    readonly unnamedBitFieldsAlign?: boolean;
    /** Commands that have the target's headers and macros. The first on the `PATH` is used, or else `cpp`. */
    readonly preprocessors: readonly string[];
  };

  readonly registers: {
    /** The best first. It holds `framePointer` and may hold `returnAddress`, but never `scratch`. */
    readonly allocatable: readonly string[];
    /** Those that a call leaves alone. */
    readonly callSaved: readonly string[];
    /** One of `callSaved`. It is set aside only where the frame grows as the function runs. */
    readonly framePointer: string;
    /** A call leaves the return address here, and `simple_return` takes it from here. */
    readonly returnAddress: string;
    /** Set aside for offsets and jumps that no single insn can reach. */
    readonly scratch: string;
  };

  /** An argument that finds no register takes a word of the stack, which grows down. */
  readonly calls: {
    readonly integerArguments: readonly string[];
    /** Empty where floating-point values are passed as integers. */
    readonly floatArguments: readonly string[];
    /** Whether a floating-point argument takes an integer register when its own have run out. */
    readonly floatsOverflowToIntegers: boolean;
    /** Whether those after a `...` go as integers. */
    readonly variadicFloatsAreIntegers: boolean;
    /** How an integer of `size` bytes is widened to a word as an argument or a result; `none` leaves the rest unknown. */
    extension(size: number, isSigned: boolean): 'sign' | 'zero' | 'none';
    readonly stackAlignment: number;
  };

  readonly switches: {
    /** The fewest cases that get a jump table. */
    readonly tableThreshold: number;
    /** A `relative` entry has four bytes, the signed distance of a label from the table. An `absolute` one has a word. */
    readonly tableEntries: 'relative' | 'absolute';
  };

  /** Lines that start each assembly file. */
  readonly header?: readonly string[];

  /**
   * Whether a `mem` of this mode may have this address. A `reg` or a lowpart `subreg` stands for any register.
   * Without this hook, an address is a register plus an offset from `MIN_ADDRESS_OFFSET` to `MAX_ADDRESS_OFFSET`.
   */
  isValidAddress?(mode: string, address: Rtl): boolean;

  /**
   * The text for `%N` with this letter, or with `''`. With `undefined` the default applies: `plain`, `offset(base)` for
   * memory, `%z` for the zero register, `%l` for a label, `%c` for a constant, `%n` for its negation.
   */
  printOperand?(operand: Rtl, letter: string, printer: Printer): string | undefined;
}
