// <stdlib.h> without its numbers, and what <assert.h> and <errno.h> call.
import { quote } from '../../source/wording';
import { Exit, Trap } from '../trap';
import { callBack, int, word, type Functions, type LibraryFunction, type Scalar } from './call';
import { ERRORS, type Runtime } from './runtime';

/** What `malloc` leaves in a block, so that a program that counts on zeros shows it. */
const UNINITIALIZED = 0xa5;

export const stdlibFunctions = (runtime: Runtime): Functions => ({
  ...endings(runtime),
  ...allocation(runtime),
  ...searching(runtime),
  getenv: () => word(0),
  __errno_location: () => word(runtime.errno()),
});

function endings(runtime: Runtime): Functions {
  const exitAtOnce: LibraryFunction = (call) => {
    throw new Exit(call.int());
  };
  return {
    exit: (call) => runtime.exit(call.int()),
    _exit: exitAtOnce,
    _Exit: exitAtOnce,
    atexit(call) {
      runtime.exitHandlers.push(call.word());
      return int(0);
    },
    abort() {
      throw new Trap('abort', "the program called 'abort'");
    },
    __assert_fail(call) {
      throw new Trap('abort', `the assertion ${quote(call.text())} failed`);
    },
  };
}

function allocation(runtime: Runtime): Functions {
  const { heap, memory } = runtime;
  const isPowerOfTwo = (alignment: number): boolean => Number.isInteger(Math.log2(alignment));

  function allocate(size: number, alignment = 1, fill = UNINITIALIZED): number {
    const address = isPowerOfTwo(alignment) ? heap.allocate(size, alignment) : 0;
    if (address === 0) runtime.fail(isPowerOfTwo(alignment) ? 'ENOMEM' : 'EINVAL');
    else if (fill !== 0) memory.bytes(address, size, true).fill(fill);
    return address;
  }

  function reallocate(old: number, size: number): number {
    if (old === 0) return allocate(size);
    const kept = Math.min(heap.blockAt(old).size, size);
    const address = size === 0 ? 0 : allocate(size);
    if (address !== 0) memory.bytes(address, kept, true).set(memory.bytes(old, kept));
    if (address !== 0 || size === 0) heap.free(old);
    return address;
  }

  function duplicate(text: string): Scalar {
    const address = allocate(text.length + 1);
    if (address !== 0) memory.putText(address, text);
    return word(address);
  }

  const alignedAlloc: LibraryFunction = (call) => {
    const alignment = call.word();
    return word(allocate(call.word(), alignment));
  };

  return {
    malloc: (call) => word(allocate(call.word())),
    calloc: (call) => word(allocate(call.word() * call.word(), 1, 0)),
    realloc: (call) => word(reallocate(call.word(), call.word())),
    aligned_alloc: alignedAlloc,
    memalign: alignedAlloc,
    posix_memalign(call) {
      const [result, alignment, size] = [call.word(), call.word(), call.word()];
      if (!isPowerOfTwo(alignment / runtime.wordSize) || alignment < runtime.wordSize) return int(ERRORS.EINVAL);
      const address = allocate(size, alignment);
      if (address !== 0) runtime.putPointer(result, address);
      return int(address === 0 ? ERRORS.ENOMEM : 0);
    },
    free(call) {
      const address = call.word();
      if (address !== 0) heap.free(address);
    },
    strdup: (call) => duplicate(call.text()),
    strndup: (call) => duplicate(memory.text(call.word(), call.word())),
  };
}

function searching({ processor, memory }: Runtime): Functions {
  return {
    qsort(call) {
      const [base, count, size, compare] = [call.word(), call.word(), call.word(), call.word()];
      // Checked first, since a wild count would exhaust the host.
      memory.bytes(base, count * size, true);
      const offsets = Array.from({ length: size === 0 ? 0 : count }, (_, index) => index * size);
      offsets.sort((a, b) => callBack(processor, compare, [word(base + a), word(base + b)]));
      const elements = memory.bytes(base, count * size, true);
      const unsorted = elements.slice();
      offsets.forEach((offset, index) => elements.set(unsorted.subarray(offset, offset + size), index * size));
    },
    bsearch(call) {
      const [key, base, count, size, compare] = [call.bits('word'), call.word(), call.word(), call.word(), call.word()];
      for (let [low, high] = [0, count]; low < high;) {
        const middle = Math.floor((low + high) / 2);
        const order = callBack(processor, compare, [word(key), word(base + middle * size)]);
        if (order === 0) return word(base + middle * size);
        if (order < 0) high = middle;
        else low = middle + 1;
      }
      return word(0);
    },
  };
}
