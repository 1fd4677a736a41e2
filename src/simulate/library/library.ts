// The functions and objects that a program may use without defining them. They run in the host, and take no cycles.
import { quote } from '../../source/wording';
import { STACK_END } from '../memory';
import type { Processor } from '../processor';
import { Step, untimed } from '../step';
import { Arguments, callBack, int, putResult, word, type LibraryFunction } from './call';
import { characterFunctions } from './characters';
import { jumpFunctions } from './jumps';
import { libgccFunctions } from './libgcc';
import { libgompFunctions, type ThreadOptions } from './libgomp';
import { mathFunctions } from './math';
import { numberFunctions } from './numbers';
import { Runtime, type Writer } from './runtime';
import { stdioFunctions, streamVariable } from './stdio';
import { stdlibFunctions } from './stdlib';
import { stringFunctions } from './strings';
import { systemFunctions } from './system';

const PARTS = [
  stdioFunctions,
  stdlibFunctions,
  numberFunctions,
  stringFunctions,
  characterFunctions,
  jumpFunctions,
  systemFunctions,
  mathFunctions,
  libgccFunctions,
  libgompFunctions,
];

export class Library {
  private readonly runtime: Runtime;
  private readonly functions: ReadonlyMap<string, LibraryFunction>;
  private readonly callClobbered: readonly number[];

  constructor(
    private readonly processor: Processor,
    write: Writer,
    threads: ThreadOptions,
  ) {
    const { callSaved, stackPointer } = processor.machine.registers;
    this.runtime = new Runtime(processor, write);
    this.functions = new Map(PARTS.flatMap((part) => Object.entries(part(this.runtime, threads))));
    this.callClobbered = [...processor.registers.values.keys()].filter(
      (number) => !callSaved.has(number) && number !== stackPointer,
    );
  }

  addressOf(symbol: string): number | undefined {
    if (symbol === 'stdout' || symbol === 'stderr') return streamVariable(this.runtime, symbol);
    const body = this.functions.get(symbol);
    // It counts as one instruction, its return.
    return body && this.processor.newStep(quote(symbol), undefined, () => untimed(() => this.run(body), 1)).address;
  }

  /** Calls `main`, and then `exit`. */
  start(main: number, argumentTexts: readonly string[]): never {
    const { processor, runtime } = this;
    const { machine, memory, registers } = processor;
    registers.values[machine.registers.stackPointer] = BigInt(STACK_END);
    const count = argumentTexts.length;
    const vector = runtime.object("'argv'", (count + 1) * machine.wordSize);
    argumentTexts.forEach((argument, index) => {
      const text = Buffer.from(argument).toString('latin1');
      const address = runtime.object(`'argv[${index}]'`, text.length + 1, ({ start }) => memory.putText(start, text));
      runtime.putPointer(vector + index * machine.wordSize, address);
    });
    const environment = runtime.pointerTo('the environment', 0);
    return runtime.exit(callBack(processor, main, [int(count), word(vector), word(environment)]));
  }

  private run(body: LibraryFunction): Step {
    const { processor } = this;
    const { machine, registers } = processor;
    const returnAddress = Number(registers.reader(machine.registers.returnAddress, machine.wordMode)());
    const result = body(new Arguments(processor));
    if (result instanceof Step) return result;
    for (const number of this.callClobbered) registers.clobber(number);
    if (result) putResult(processor, result);
    return processor.stepAt(returnAddress);
  }
}
