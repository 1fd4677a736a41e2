// Calls, by the target's convention.
import { rtl } from '../../rtl/make';
import type { Rtl } from '../../runtime/rtl';
import { constant, memory, symbolRef } from '../ir/values';
import type { Emitter } from './emitter';

/** An integer has been widened as the convention asks. */
export interface Argument {
  readonly value: Rtl;
  readonly mode: string;
  readonly isVariadic?: boolean;
}

/** Gives the registers that hold arguments, and the bytes of stack that hold the rest. */
function passArguments(emitter: Emitter, values: readonly Argument[]): { uses: Rtl[]; stackBytes: number } {
  const { machine, func } = emitter;
  const placeNext = machine.convention.placer();
  const inRegisters: [Rtl, Rtl][] = [];
  let stackBytes = 0;
  for (const { value, mode, isVariadic } of values) {
    const place = placeNext(mode, !isVariadic);
    if (place.kind === 'register') {
      inRegisters.push([
        machine.registers.reg(place.register, mode),
        value.code === 'const_int' ? value : emitter.force(value, mode),
      ]);
    } else {
      emitter.move(memory(mode, func.frameAddress('outgoingArguments', place.offset)), value);
      stackBytes = place.offset + machine.wordSize;
    }
  }
  // Last, so that nothing else needs a register while these are taken.
  for (const [register, value] of inRegisters) emitter.move(register, value);
  return { uses: inRegisters.map(([register]) => register), stackBytes };
}

/** Gives the result in a new pseudo, if it has a mode. */
export function call(emitter: Emitter, callee: Rtl, values: readonly Argument[], mode?: string): Rtl | undefined {
  const { machine, func } = emitter;
  const address = callee.code === 'symbol_ref' ? callee : emitter.force(callee, machine.wordMode);
  const { uses, stackBytes } = passArguments(emitter, values);
  func.outgoingBytes = Math.max(func.outgoingBytes, stackBytes);
  const result = mode === undefined ? [] : [machine.registers.reg(machine.convention.resultRegister(mode), mode)];
  const name = mode === undefined ? 'call' : 'call_value';
  const through = (to: Rtl): Rtl[] => [...result, rtl('mem', 'QI', to), constant(stackBytes), constant(0)];
  if (!emitter.tryNamed(name, through(address), { uses }))
    emitter.named(name, through(emitter.force(address, machine.wordMode)), { uses });
  return mode === undefined ? undefined : emitter.copy(result[0], mode);
}

/** Floating-point values go in the modes that hold them on this target. */
export function callLibrary(emitter: Emitter, name: string, values: readonly Argument[], mode: string): Rtl {
  const { machine } = emitter;
  const held = values.map((one) => ({ value: one.value, mode: machine.carrierOf(one.mode) }));
  return call(emitter, symbolRef(name, machine.wordMode, false), held, machine.carrierOf(mode))!;
}
