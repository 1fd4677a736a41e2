// <setjmp.h>. A `jmp_buf` holds a mark, the depth of calls through the library, and the registers that a call keeps.
import { Unwind } from '../processor';
import { Trap } from '../trap';
import { int, putResult, type Functions, type LibraryFunction } from './call';
import type { Runtime } from './runtime';

const MARK = 0x6a6d_7062n;
const HEADER_SIZE = 8;

export function jumpFunctions({ processor, memory, wordSize }: Runtime): Functions {
  const { machine, registers } = processor;
  const { callSaved, stackPointer, returnAddress } = machine.registers;
  const kept = [stackPointer, returnAddress, ...callSaved];
  // A floating-point register may be wider than a word.
  const slotSize = machine.hooks.calls.floatArguments.length > 0 ? 8 : wordSize;
  const slot = (buffer: number, index: number): number => buffer + HEADER_SIZE + index * slotSize;

  const setjmp: LibraryFunction = (call) => {
    const buffer = call.word();
    memory.store(buffer, 4, MARK);
    memory.store(buffer + 4, 4, BigInt(processor.depth));
    kept.forEach((number, index) => memory.store(slot(buffer, index), slotSize, registers.values[number]));
    return int(0);
  };

  const longjmp: LibraryFunction = (call) => {
    const [buffer, value] = [call.word(), call.int()];
    if (memory.load(buffer, 4) !== MARK) throw new Trap('memory', "'longjmp' has a buffer that 'setjmp' did not fill");
    const depth = Number(memory.load(buffer + 4, 4));
    if (depth < 1 || depth > processor.depth || memory.load(slot(buffer, 0), 4) < registers.halves[2 * stackPointer])
      throw new Trap('memory', "'longjmp' goes to a function that has already returned");
    const saved = kept.map((_, index) => memory.load(slot(buffer, index), slotSize));
    for (const number of registers.values.keys()) registers.clobber(number);
    kept.forEach((number, index) => (registers.values[number] = saved[index]));
    putResult(processor, int(value || 1));
    const step = processor.stepAt(registers.halves[2 * returnAddress]);
    if (depth < processor.depth) throw new Unwind(depth, step);
    return step;
  };

  return {
    ...Object.fromEntries(['setjmp', '_setjmp', 'sigsetjmp', '__sigsetjmp'].map((name) => [name, setjmp])),
    ...Object.fromEntries(['longjmp', '_longjmp', 'siglongjmp'].map((name) => [name, longjmp])),
  };
}
