// Where arguments and results go.
import { isFloatMode } from '../../rtl/modes';
import type { BackendHooks } from '../../target/backend-hooks';
import type { HardRegisters } from './registers';

export type ArgumentPlace =
  | { readonly kind: 'register'; readonly register: number }
  /** From the stack pointer at the call. */
  | { readonly kind: 'stack'; readonly offset: number };

/** Gives the place of each argument of one call in turn. */
export type ArgumentPlacer = (mode: string, isNamed: boolean) => ArgumentPlace;

export class CallingConvention {
  private readonly integers: readonly number[];
  private readonly floats: readonly number[];

  constructor(
    private readonly calls: BackendHooks['calls'],
    registers: HardRegisters,
    private readonly wordSize: number,
  ) {
    this.integers = calls.integerArguments.map((name) => registers.named(name));
    this.floats = calls.floatArguments.map((name) => registers.named(name));
  }

  /** A result comes back where a first argument would go. */
  resultRegister(mode: string): number {
    return (isFloatMode(mode) ? this.floats.at(0) : undefined) ?? this.integers[0];
  }

  placer(): ArgumentPlacer {
    const { variadicFloatsAreIntegers, floatsOverflowToIntegers } = this.calls;
    const [integers, floats] = [[...this.integers], [...this.floats]];
    let stackBytes = 0;
    return (mode, isNamed) => {
      const isFloat = isFloatMode(mode) && this.floats.length > 0 && (isNamed || !variadicFloatsAreIntegers);
      const register = isFloat
        ? (floats.shift() ?? (floatsOverflowToIntegers ? integers.shift() : undefined))
        : integers.shift();
      if (register !== undefined) return { kind: 'register', register };
      stackBytes += this.wordSize;
      return { kind: 'stack', offset: stackBytes - this.wordSize };
    };
  }
}
