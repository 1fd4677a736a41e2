// <stdio.h>, for standard output and standard error. Nothing is buffered.
import { Trap } from '../trap';
import { int, word, type Arguments, type Functions, type LibraryFunction, type Scalar } from './call';
import { format } from './format';
import type { Runtime, Stream } from './runtime';

const STREAMS: readonly Stream[] = ['stdout', 'stderr'];

const fileOf = (runtime: Runtime, stream: Stream): number => runtime.object(`the FILE of ${stream}`, 0);

export const streamVariable = (runtime: Runtime, stream: Stream): number =>
  runtime.pointerTo(`'${stream}'`, fileOf(runtime, stream));

export function stdioFunctions(runtime: Runtime): Functions {
  const { memory } = runtime;

  function streamIn(call: Arguments): Stream {
    const file = call.word();
    const stream = STREAMS.find((name) => fileOf(runtime, name) === file);
    if (!stream) throw new Trap('memory', 'the stream is neither stdout nor stderr');
    return stream;
  }

  function print(stream: Stream, text: string): Scalar {
    runtime.write(stream, Buffer.from(text, 'latin1'));
    return int(text.length);
  }

  function printCharacter(character: number, stream: Stream): Scalar {
    runtime.write(stream, Uint8Array.of(character));
    return int(character & 0xff);
  }

  function printTo(buffer: number, size: number, text: string): Scalar {
    if (size > 0) memory.putText(buffer, text.slice(0, size - 1));
    return int(text.length);
  }

  const formatted = (call: Arguments): string => format(runtime, call.text(), call.variadic());
  const fputc: LibraryFunction = (call) => printCharacter(call.int(), streamIn(call));

  return {
    printf: (call) => print('stdout', formatted(call)),
    fprintf: (call) => print(streamIn(call), formatted(call)),
    sprintf: (call) => printTo(call.word(), Infinity, formatted(call)),
    snprintf: (call) => printTo(call.word(), call.word(), formatted(call)),
    puts: (call) => print('stdout', `${call.text()}\n`),
    putchar: (call) => printCharacter(call.int(), 'stdout'),
    fputc,
    putc: fputc,
    fputs(call) {
      const text = call.text();
      print(streamIn(call), text);
      return int(1);
    },
    fwrite(call) {
      const [address, size, count] = [call.word(), call.word(), call.word()];
      runtime.write(streamIn(call), memory.bytes(address, size * count).slice());
      return word(size === 0 ? 0 : count);
    },
    write(call) {
      const [stream, address, size] = [STREAMS[call.int() - 1] as Stream | undefined, call.word(), call.word()];
      if (stream) runtime.write(stream, memory.bytes(address, size).slice());
      return word(stream ? size : -1);
    },
    getchar: () => int(-1),
    fflush: () => int(0),
    setvbuf: () => int(0),
    setbuf: () => {},
  };
}
