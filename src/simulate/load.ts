// Gives the program's code and data their addresses, as a linker and a loader would.
import { NO_CODE, type Insn } from '../backend/ir/insn';
import type { CompiledFunction, DataObject, Program } from '../backend/ir/program';
import { quote } from '../source/wording';
import { behaviorOfAsm, type ProbeListener } from './asm';
import { behaviorOfInsn, type Linked } from './behavior';
import type { Library } from './library/library';
import { putInteger, type Region } from './memory';
import type { Processor } from './processor';
import { Step, untimed, type Behavior } from './step';
import { Trap } from './trap';

const failing = (trap: Trap): Behavior =>
  untimed(() => {
    throw trap;
  });

export class LoadedProgram implements Linked {
  private readonly addresses = new Map<string, number>();
  private readonly weakReferences: ReadonlySet<string>;

  constructor(
    program: Program,
    readonly processor: Processor,
    private readonly library: Library,
    private readonly onProbe: ProbeListener | undefined,
  ) {
    this.weakReferences = new Set(program.weakReferences);
    for (const func of program.functions) this.loadFunction(func);
    const regions = program.data.map(({ name, isReadOnly, size, alignment }) => {
      const shown = name.startsWith('.') ? 'a literal or table' : quote(name);
      const region = processor.memory.define(shown, isReadOnly ? 'read-only' : 'writable', size, alignment);
      this.addresses.set(name, region.start);
      return region;
    });
    program.data.forEach((object, index) => this.initialize(object, regions[index]));
  }

  addressOf(symbol: string): number {
    let address = this.addresses.get(symbol);
    if (address === undefined) {
      address = this.library.addressOf(symbol) ?? (this.weakReferences.has(symbol) ? 0 : this.placeholderFor(symbol));
      this.addresses.set(symbol, address);
    }
    return address;
  }

  /** A missing symbol is a fault only if the run comes to need it. */
  private placeholderFor(symbol: string): number {
    const { start } = this.processor.memory.define(quote(symbol), 'undefined', 1);
    const message = `${quote(symbol)} is called, but neither the program nor the simulator's library defines it`;
    return this.processor.add(new Step(start, undefined, () => failing(new Trap('undefined', message)))).address;
  }

  private loadFunction({ name, blocks, alignment, span }: CompiledFunction): void {
    const { processor } = this;
    const { machine, memory } = processor;
    // Even an insn without code needs an address of its own.
    const lengths = blocks.map(({ insns }) => insns.map((insn) => machine.lengthOf(insn) || machine.wordSize));
    const size = lengths.flat().reduce((sum, length) => sum + length, 1);
    let address = memory.define(`the code of ${quote(name)}`, 'code', size, alignment).start;
    this.addresses.set(name, address);
    let previous: Step | undefined;
    const append = (step: Step): void => {
      if (previous) previous.next = step;
      previous = processor.add(step);
    };
    blocks.forEach((block, blockIndex) => {
      this.addresses.set(block.name, address);
      block.insns.forEach((insn, index) => {
        append(new Step(address, insn.notes.span, (step) => this.behaviorOf(insn, step)));
        address += lengths[blockIndex][index];
      });
    });
    const message = `control reached a place in ${quote(name)} that was declared unreachable`;
    append(new Step(address, previous?.span ?? span, () => failing(new Trap('instruction', message))));
  }

  private behaviorOf(insn: Insn, step: Step): Behavior {
    if (insn.code === NO_CODE) return behaviorOfAsm(this, insn, step, this.onProbe);
    const { pattern } = insn;
    const reservation = this.processor.machine.target.reservationOf(insn);
    return behaviorOfInsn(this, insn, { pattern, reservation, recognized: insn }, step);
  }

  private initialize({ items }: DataObject, region: Region): void {
    const bytes = new Uint8Array(region.view.buffer);
    for (const item of items) {
      const at = region.start + item.offset;
      if (item.kind === 'bytes') bytes.set(item.bytes, item.offset);
      else if (item.kind === 'address')
        putInteger(region, at, this.processor.machine.wordSize, BigInt(this.addressOf(item.of)) + item.addend);
      else putInteger(region, at, item.size, BigInt(this.addressOf(item.of) - this.addressOf(item.from)));
    }
  }
}
