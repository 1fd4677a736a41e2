// Runs a compiled program by interpreting the RTL of its final insns.
import type { Program } from '../backend/ir/program';
import type { Machine } from '../backend/machine/machine';
import { SourceFile } from '../source/file';
import { Fault } from '../source/reporter';
import type { ProbeListener } from './asm';
import type { ThreadOptions } from './library/libgomp';
import { Library } from './library/library';
import type { Writer } from './library/runtime';
import { LoadedProgram } from './load';
import { Processor } from './processor';
import { Exit, Trap } from './trap';

interface SimulationOptions extends ThreadOptions {
  readonly stepLimit: number;
  /** All of `argv`, with the program's name. */
  readonly arguments: readonly string[];
  readonly write: Writer;
  /** Hears the operand of each probe that runs, sign-extended from its mode. */
  readonly onProbe?: ProbeListener;
}

interface Simulation {
  readonly status: number;
  readonly instructions: number;
  readonly cycles: number;
  readonly fault?: Fault;
}

export function simulate(program: Program, machine: Machine, options: SimulationOptions): Simulation {
  const processor = new Processor(machine, options.stepLimit);
  const main = program.functions.find(({ name }) => name === 'main');
  const counts = (): Omit<Simulation, 'status'> => ({
    instructions: processor.instructions,
    cycles: processor.clock.cycles,
  });
  try {
    if (!main) throw new Trap('undefined', "the program defines no function 'main'");
    const library = new Library(processor, options.write, options);
    const loaded = new LoadedProgram(program, processor, library, options.onProbe);
    return library.start(loaded.addressOf('main'), options.arguments);
  } catch (error) {
    if (error instanceof Exit) return { status: error.status & 0xff, ...counts() };
    if (!(error instanceof Trap)) throw error;
    const span = processor.span ?? (main ?? program.functions.at(0))?.span ?? new SourceFile('program', '').span(0, 0);
    return { status: error.status, ...counts(), fault: new Fault(span, error.message) };
  }
}
