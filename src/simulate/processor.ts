// The state of a run, and the loop that advances it.
import type { Machine } from '../backend/machine/machine';
import { nodesOf, registerOf } from '../rtl/query';
import type { Span } from '../source/file';
import { count } from '../source/wording';
import { Memory } from './memory';
import { RegisterFile } from './register-file';
import { Step, untimed, type Behavior } from './step';
import { Clock } from './timing';
import { Trap, hexadecimal } from './trap';

/** Of calls from the library back into the program, each of which takes some of the host's stack. */
const MAX_DEPTH = 200;

/** Abandons such calls, and goes on in an outer one. */
export class Unwind extends Error {
  constructor(
    readonly depth: number,
    readonly step: Step,
  ) {
    super('unwind');
  }
}

export class Processor {
  readonly registers: RegisterFile;
  readonly memory: Memory;
  /** That of the thread that runs. */
  clock: Clock;
  instructions = 0;
  depth = 0;
  /** Of the insn that runs, or last ran. */
  span: Span | undefined = undefined;
  private readonly steps = new Map<number, Step>();
  /** Where a function returns to, if the library called it. */
  readonly backInHost: Step;

  constructor(
    readonly machine: Machine,
    private readonly stepLimit: number,
  ) {
    const { stackPointer, zero } = machine.registers;
    this.registers = new RegisterFile(registerCountOf(machine), zero);
    const { halves } = this.registers;
    this.memory = new Memory(() => halves[2 * stackPointer]);
    this.clock = new Clock(machine.target, this.registers.size);
    this.backInHost = this.newStep('the library', undefined, () => untimed(() => undefined));
  }

  /** Makes it a place that can be jumped to. */
  add(step: Step): Step {
    this.steps.set(step.address, step);
    return step;
  }

  /** At an address of its own. */
  newStep(name: string, span: Span | undefined, prepare: (step: Step) => Behavior): Step {
    return this.add(new Step(this.memory.define(`the code of ${name}`, 'code', 1).start, span, prepare));
  }

  stepAt(address: number): Step {
    const step = this.steps.get(address);
    if (step) return step;
    if (address === 0) throw new Trap('memory', 'a jump or call through a null pointer');
    throw new Trap('memory', `a jump to ${hexadecimal(address)}, where no insn starts`);
  }

  /** Runs a function, whose arguments are in place, until it returns. */
  call(address: number): void {
    const { machine, registers, span } = this;
    const link = machine.registers.returnAddress;
    const returnAddress = registers.values[link];
    if (this.depth === MAX_DEPTH) throw new Trap('memory', `calls through the library are nested ${MAX_DEPTH} deep`);
    const depth = ++this.depth;
    registers.values[link] = BigInt(this.backInHost.address);
    for (let step: Step | undefined = this.stepAt(address); step;) {
      try {
        this.runFrom(step);
        step = undefined;
      } catch (error) {
        if (!(error instanceof Unwind) || error.depth !== depth) throw error;
        [step, this.depth] = [error.step, depth];
      }
    }
    this.depth--;
    this.span = span;
    registers.values[link] = returnAddress;
  }

  /** Until it is back in the host, or has run at least one instruction and would pass `turn`. Gives where it stops. */
  runFrom(first: Step, turn = Infinity): Step {
    const { clock, stepLimit, backInHost, instructions: before } = this;
    const limit = Math.min(stepLimit, before + turn);
    let step = first;
    while (step !== backInHost) {
      if (step.span !== undefined) this.span = step.span;
      const { action, instructions, issue } = (step.behavior ??= step.prepare(step));
      if (this.instructions + instructions > limit) {
        if (this.instructions + instructions > stepLimit)
          throw new Trap('steps', `the program is still running at its step limit, ${count(stepLimit, 'instruction')}`);
        if (this.instructions > before) break;
      }
      this.instructions += instructions;
      if (issue !== undefined) clock.issue(issue);
      step = action() ?? step.next!;
    }
    return step;
  }
}

/** A register such as the flags may have a number in patterns, and no name. */
function registerCountOf({ target, registers }: Machine): number {
  const inPatterns = target.insns.flatMap((_, code) => {
    const pattern = target.patternOf(code);
    return pattern ? nodesOf(pattern, (part) => part.code === 'reg').map(registerOf) : [];
  });
  return Math.max(...registers.all, ...new Set(inPatterns)) + 1;
}
