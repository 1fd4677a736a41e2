// The part of libgomp that threaded loops use. The threads of a team take short turns, in an order that a seed chooses.
import { MAX_THREADS } from '../../backend/options';
import { count } from '../../source/wording';
import { STACK_START } from '../memory';
import type { Processor } from '../processor';
import type { Step } from '../step';
import type { Clock } from '../timing';
import { Trap } from '../trap';
import { callBack, int, putArguments, word, type Functions } from './call';
import type { Runtime } from './runtime';

export interface ThreadOptions {
  readonly seed?: number;
  /** No team is larger, as under OMP_THREAD_LIMIT. */
  readonly threadLimit?: number;
}

/** For a call that leaves the size open. */
const DEFAULT_TEAM = 4;
/** A turn is at most 2^n instructions, for an n below this: most can part a load from its store, and some let a thread lead. */
const TURN_BITS = 8;

interface Thread {
  readonly number: number;
  readonly clock: Clock;
  /** The lowest address of its share of the stack. */
  readonly stackStart: number;
  step: Step;
  restoreRegisters: () => void;
}

/** Whole numbers below a limit, from a linear congruential generator's high bits. */
function diceOf(seed: number): (limit: number) => number {
  let state = Math.imul(seed ^ Math.floor(seed / 2 ** 32), 0x9e37_79b1);
  return (limit) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

/** Each is about to enter the function. They share out what is left of the stack. */
function startTeam(processor: Processor, size: number, entry: Step, data: number): Thread[] {
  const { machine, registers } = processor;
  const { stackPointer, returnAddress } = machine.registers;
  const { stackAlignment } = machine.hooks.calls;
  const top = registers.halves[2 * stackPointer];
  const share = Math.floor((top - STACK_START) / size / stackAlignment) * stackAlignment;
  return Array.from({ length: size }, (_, number) => {
    registers.values[stackPointer] = BigInt(top - number * share);
    registers.values[returnAddress] = BigInt(processor.backInHost.address);
    putArguments(processor, [word(data)]);
    const stackStart = top - (number + 1) * share;
    return { number, clock: processor.clock.fork(), stackStart, step: entry, restoreRegisters: registers.save() };
  });
}

export function libgompFunctions({ processor }: Runtime, options: ThreadOptions): Functions {
  const { seed = 1, threadLimit = MAX_THREADS } = options;
  const { machine, registers } = processor;
  const below = diceOf(seed);
  /** Absent outside a team. */
  let current: { readonly number: number; readonly size: number } | undefined;

  function takeTurn(thread: Thread, size: number): void {
    current = { number: thread.number, size };
    processor.clock = thread.clock;
    thread.restoreRegisters();
    thread.step = processor.runFrom(thread.step, 1 + below(2 ** below(TURN_BITS)));
    thread.restoreRegisters = registers.save();
    if (registers.halves[2 * machine.registers.stackPointer] < thread.stackStart)
      throw new Trap('memory', `the stack has overflowed in a team of ${count(size, 'thread')}`);
  }

  function runTeam(size: number, address: number, data: number): void {
    const { clock, span } = processor;
    const restoreRegisters = registers.save();
    const team = startTeam(processor, size, processor.stepAt(address), data);
    try {
      for (const running = [...team]; running.length > 0;) {
        const index = below(running.length);
        takeTurn(running[index], size);
        if (running[index].step === processor.backInHost) running.splice(index, 1);
      }
    } finally {
      // Also where a thread faults or calls `exit`, so that the cycles are counted.
      for (const thread of team) clock.waitFor(thread.clock);
      [processor.clock, current] = [clock, undefined];
    }
    processor.span = span;
    restoreRegisters();
  }

  return {
    GOMP_parallel(call) {
      const [address, data, asked] = [call.word(), call.word(), call.int() >>> 0];
      if (!current) return runTeam(Math.min(asked || DEFAULT_TEAM, threadLimit), address, data);
      // As in libgomp, a thread of a team gets no team of its own.
      const outer = current;
      current = { number: 0, size: 1 };
      callBack(processor, address, [word(data)]);
      current = outer;
    },
    omp_get_thread_num: () => int(current?.number ?? 0),
    omp_get_num_threads: () => int(current?.size ?? 1),
  };
}
