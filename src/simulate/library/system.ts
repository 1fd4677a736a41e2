// Time, the texts of errors, and the network's byte order.
import { word, type Functions, type LibraryFunction } from './call';
import type { Runtime } from './runtime';

/** Time passes by instructions, so that every run is the same. `clock` counts microseconds. */
const INSTRUCTIONS_PER_TICK = 1000;
const TICKS_PER_SECOND = 1_000_000;

/** By Linux's numbers. */
const ERROR_TEXTS: Readonly<Record<number, string | undefined>> = {
  0: 'Success',
  1: 'Operation not permitted',
  2: 'No such file or directory',
  4: 'Interrupted system call',
  5: 'Input/output error',
  9: 'Bad file descriptor',
  11: 'Resource temporarily unavailable',
  12: 'Cannot allocate memory',
  13: 'Permission denied',
  17: 'File exists',
  22: 'Invalid argument',
  28: 'No space left on device',
  33: 'Numerical argument out of domain',
  34: 'Numerical result out of range',
};

const reversed =
  (mode: string, size: number): LibraryFunction =>
  (call) => {
    const bytes = Buffer.alloc(size);
    bytes.writeIntLE(Number(call.bits(mode)), 0, size);
    return { mode, bits: BigInt(bytes.readIntBE(0, size)), isUnsigned: true };
  };

export function systemFunctions(runtime: Runtime): Functions {
  const { memory, processor, wordSize } = runtime;
  const ticks = (): number => Math.floor(processor.instructions / INSTRUCTIONS_PER_TICK);
  return {
    clock: () => word(ticks()),
    time(call) {
      const [result, seconds] = [call.word(), BigInt(Math.floor(ticks() / TICKS_PER_SECOND))];
      if (result !== 0) memory.store(result, wordSize, seconds);
      return word(seconds);
    },
    strerror(call) {
      const number = call.int();
      const text = ERROR_TEXTS[number] ?? `Unknown error ${number}`;
      return word(
        runtime.object(`the text of error ${number}`, text.length + 1, ({ start }) => memory.putText(start, text)),
      );
    },
    htonl: reversed('SI', 4),
    ntohl: reversed('SI', 4),
    htons: reversed('HI', 2),
    ntohs: reversed('HI', 2),
  };
}
