// Values cross between the program and the library by the target's calling convention.
import { bitsOf, bytesOf } from '../../backend/ir/values';
import type { ArgumentPlacer } from '../../backend/machine/calling-convention';
import { bitsOfReal, realOfBits } from '../floats';
import type { Processor } from '../processor';
import type { Step } from '../step';

export interface Scalar {
  /** `word` is that of pointers and `long`. */
  readonly mode: string;
  readonly bits: bigint;
  readonly isUnsigned?: boolean;
}

export const int = (value: number | bigint | boolean): Scalar => ({ mode: 'SI', bits: BigInt(value) });
export const word = (value: number | bigint): Scalar => ({ mode: 'word', bits: BigInt(value) });
export const real = (value: number, mode = 'DF'): Scalar => ({ mode, bits: bitsOfReal(value, mode) });

/** It returns to its caller, unless it gives a step to go to. */
export type LibraryFunction = (call: Arguments) => Scalar | Step | void;
export type Functions = Readonly<Record<string, LibraryFunction>>;

/** Reads the arguments of one call in turn. All must be read before any call back into the program. */
export class Arguments {
  private readonly placeNext: ArgumentPlacer;
  private isNamed = true;

  constructor(private readonly processor: Processor) {
    this.placeNext = processor.machine.convention.placer();
  }

  /** Those still to come stand for a `...`. */
  variadic(): this {
    this.isNamed = false;
    return this;
  }

  bits(wanted: string): bigint {
    const { machine, registers, memory } = this.processor;
    const mode = wanted === 'word' ? machine.wordMode : wanted;
    const place = this.placeNext(mode, this.isNamed);
    if (place.kind === 'register') return BigInt.asIntN(bitsOf(mode), registers.values[place.register]);
    return memory.load(registers.halves[2 * machine.registers.stackPointer] + place.offset, bytesOf(mode));
  }

  int(): number {
    return Number(this.bits('SI'));
  }

  /** A pointer or a size. */
  word(): number {
    return Number(BigInt.asUintN(8 * this.processor.machine.wordSize, this.bits('word')));
  }

  real(mode = 'DF'): number {
    return realOfBits(this.bits(mode), mode);
  }

  text(): string {
    return this.processor.memory.text(this.word());
  }
}

function putInRegister({ machine, registers }: Processor, register: number, scalar: Scalar): void {
  const { mode, bits, isUnsigned } = scalar;
  const isNarrowInteger = mode.endsWith('I') && bytesOf(mode) < machine.wordSize;
  const extension = isNarrowInteger ? machine.hooks.calls.extension(bytesOf(mode), !isUnsigned) : 'none';
  if (extension === 'none') return registers.writer(register, mode === 'word' ? machine.wordMode : mode)(bits);
  const extended = extension === 'sign' ? BigInt.asIntN(bitsOf(mode), bits) : BigInt.asUintN(bitsOf(mode), bits);
  registers.writer(register, machine.wordMode)(extended);
}

export function putResult(processor: Processor, result: Scalar): void {
  putInRegister(processor, processor.machine.convention.resultRegister(result.mode), result);
}

/** For a call of one of the program's functions. It lowers the stack pointer. */
export function putArguments(processor: Processor, values: readonly Scalar[]): void {
  const { machine, registers, memory } = processor;
  const { stackPointer } = machine.registers;
  const bottom = registers.halves[2 * stackPointer] - values.length * machine.hooks.calls.stackAlignment;
  registers.writer(stackPointer, machine.wordMode)(BigInt(bottom));
  const placeNext = machine.convention.placer();
  for (const value of values) {
    const place = placeNext(value.mode, true);
    if (place.kind === 'register') putInRegister(processor, place.register, value);
    else memory.store(bottom + place.offset, machine.wordSize, value.bits);
  }
}

/** Calls a function of the program, and gives what it returns if that is an `int`. */
export function callBack(processor: Processor, address: number, values: readonly Scalar[]): number {
  const { machine, registers } = processor;
  const { stackPointer } = machine.registers;
  const before = registers.values[stackPointer];
  putArguments(processor, values);
  processor.call(address);
  registers.values[stackPointer] = before;
  return registers.halves[2 * machine.convention.resultRegister('SI')];
}
