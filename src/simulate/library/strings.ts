// <string.h> and <strings.h>.
import type { Memory } from '../memory';
import { int, word, type Functions, type LibraryFunction, type Scalar } from './call';
import type { Runtime } from './runtime';

const lowered = (byte: number): number => (byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte);
const found = (address: number, index: number): Scalar => word(index < 0 ? 0 : address + index);

export const stringFunctions = ({ memory }: Runtime): Functions => ({
  ...blockFunctions(memory),
  ...copyingFunctions(memory),
  ...comparingFunctions(memory),
  ...searchingFunctions(memory),
});

function blockFunctions(memory: Memory): Functions {
  function move(to: number, from: number, size: number): number {
    memory.bytes(to, size, true).set(memory.bytes(from, size));
    return to + size;
  }

  const memmove: LibraryFunction = (call) => {
    const to = call.word();
    move(to, call.word(), call.word());
    return word(to);
  };

  const memcmp: LibraryFunction = (call) => {
    const [first, second, size] = [call.word(), call.word(), call.word()];
    const [a, b] = [memory.bytes(first, size), memory.bytes(second, size)];
    const index = a.findIndex((byte, at) => byte !== b[at]);
    return int(index < 0 ? 0 : a[index] - b[index]);
  };

  return {
    // Compilers copy a struct onto itself with `memcpy`, so an overlap is no fault.
    memcpy: memmove,
    memmove,
    mempcpy: (call) => word(move(call.word(), call.word(), call.word())),
    bcopy(call) {
      const from = call.word();
      move(call.word(), from, call.word());
    },
    memset(call) {
      const [to, byte, size] = [call.word(), call.int(), call.word()];
      memory.bytes(to, size, true).fill(byte);
      return word(to);
    },
    bzero: (call) => void memory.bytes(call.word(), call.word(), true).fill(0),
    memcmp,
    bcmp: memcmp,
    memchr(call) {
      const [address, byte, size] = [call.word(), call.int() & 0xff, call.word()];
      const distance = memory.distanceTo(byte, address, size);
      return found(address, distance < size ? distance : -1);
    },
  };
}

function copyingFunctions(memory: Memory): Functions {
  const copy =
    ({ appends = false, isLimited = false, givesEnd = false }): LibraryFunction =>
    (call) => {
      const [to, from, limit] = [call.word(), call.word(), isLimited ? call.word() : Infinity];
      const text = memory.text(from, limit);
      if (isLimited && !appends) memory.bytes(to, limit, true).fill(0).set(Buffer.from(text, 'latin1'));
      else memory.putText(appends ? to + memory.distanceTo(0, to) : to, text);
      return word(givesEnd ? to + text.length : to);
    };
  return {
    strcpy: copy({}),
    stpcpy: copy({ givesEnd: true }),
    strncpy: copy({ isLimited: true }),
    stpncpy: copy({ isLimited: true, givesEnd: true }),
    strcat: copy({ appends: true }),
    strncat: copy({ appends: true, isLimited: true }),
  };
}

function comparingFunctions(memory: Memory): Functions {
  const compare =
    (isLimited: boolean, fold = (byte: number): number => byte): LibraryFunction =>
    (call) => {
      const [first, second, limit] = [call.word(), call.word(), isLimited ? call.word() : Infinity];
      for (let at = 0; at < limit; at++) {
        const [a, b] = [fold(memory.bytes(first + at, 1)[0]), fold(memory.bytes(second + at, 1)[0])];
        if (a !== b || a === 0) return int(a - b);
      }
      return int(0);
    };
  return {
    strcmp: compare(false),
    strcoll: compare(false),
    strncmp: compare(true),
    strcasecmp: compare(false, lowered),
    strncasecmp: compare(true, lowered),
  };
}

function searchingFunctions(memory: Memory): Functions {
  let nextToken = 0;

  function spanOf(address: number, characters: string, areWanted: boolean): number {
    for (let length = 0; ; length++) {
      const [byte] = memory.bytes(address + length, 1);
      if (byte === 0 || characters.includes(String.fromCharCode(byte)) !== areWanted) return length;
    }
  }

  const find =
    (method: 'indexOf' | 'lastIndexOf'): LibraryFunction =>
    (call) => {
      const address = call.word();
      return found(address, memory.bytes(address, memory.distanceTo(0, address) + 1)[method](call.int() & 0xff));
    };

  return {
    strlen: (call) => word(memory.distanceTo(0, call.word())),
    strnlen: (call) => word(memory.distanceTo(0, call.word(), call.word())),
    strchr: find('indexOf'),
    index: find('indexOf'),
    strrchr: find('lastIndexOf'),
    rindex: find('lastIndexOf'),
    strspn: (call) => word(spanOf(call.word(), call.text(), true)),
    strcspn: (call) => word(spanOf(call.word(), call.text(), false)),
    strstr(call) {
      const address = call.word();
      return found(address, memory.text(address).indexOf(call.text()));
    },
    strpbrk(call) {
      const address = call.word();
      const end = address + spanOf(address, call.text(), false);
      return word(memory.load(end, 1) === 0n ? 0 : end);
    },
    strtok(call) {
      const [from, separators] = [call.word() || nextToken, call.text()];
      const start = from + spanOf(from, separators, true);
      nextToken = start + spanOf(start, separators, false);
      if (nextToken === start) return word(0);
      if (memory.load(nextToken, 1) !== 0n) memory.store(nextToken++, 1, 0n);
      return word(start);
    },
  };
}
