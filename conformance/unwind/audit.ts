// Holds the unwind table against the code at every instruction, by abstract interpretation of the assembly.
import { isDeepStrictEqual } from 'node:util';
import type { Platform } from '../cross/platforms';
import { aarch64 } from './aarch64';
import { Frame, type InstructionSet, WORD, isSame } from './frame';
import { riscv } from './riscv';
import { type Procedure, type Row, proceduresOf } from './rows';

const INSTRUCTION_SETS: Readonly<Record<Platform['port'], InstructionSet>> = { riscv, aarch64 };

interface Audit {
  instructions: number;
  /** Each claim of the tables that cannot be proved, with the first place where it cannot. */
  faults: Map<string, string>;
}

/** The least that is known if `row` tells the truth. */
function frameOf(row: Row, { stackPointer, returnAddress, calleeSaved }: InstructionSet): Frame {
  const frame = new Frame(stackPointer);
  frame.set(row.base, { origin: stackPointer, offset: -row.offset });
  for (const register of [returnAddress, ...calleeSaved]) {
    const offset = row.saved.get(register);
    const atEntry = { origin: register, offset: 0 };
    if (offset === undefined) frame.set(register, atEntry);
    else frame.store({ origin: stackPointer, offset }, WORD, atEntry);
  }
  return frame;
}

/** What holds before each instruction on every path. */
function framesOf({ instructions, labels }: Procedure, set: InstructionSet, transfer: RegExp): Frame[] {
  const frames: Frame[] = [];
  const pending: number[] = [];
  function reach(index: number | undefined, frame: Frame): void {
    if (index === undefined || index >= instructions.length) return;
    if (!frames[index]) frames[index] = frame.copy();
    else if (!frames[index].meet(frame)) return;
    pending.push(index);
  }

  function step(index: number): void {
    const { text, row } = instructions[index];
    const [, mnemonic, operands] = /^(\S+)\s*(.*)$/.exec(text) ?? [];
    const frame = frames[index].copy();
    if (set.call.test(mnemonic)) {
      frame.keepOnly([set.stackPointer, ...set.calleeSaved]);
      // After a call that does not return comes the code of some other path, with another row.
      const isJoin = [...labels].some(([label, at]) => at === index + 1 && /^\.L\d/.test(label));
      if (isJoin && !isDeepStrictEqual(row, instructions[index + 1]?.row)) return;
    } else if (transfer.test(text)) reach(labels.get(operands.split(/, */).at(-1) ?? ''), frame);
    else set.execute(mnemonic, operands, frame);
    if (!set.neverFallsThrough.test(mnemonic)) reach(index + 1, frame);
  }

  // Code that only a jump table or an exception leads to starts from what its own row claims.
  for (const [index, { row }] of instructions.entries()) {
    if (frames[index]) continue;
    reach(index, frameOf(index === 0 ? { base: set.stackPointer, offset: 0, saved: new Map() } : row, set));
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) step(next);
  }
  return frames;
}

function falseClaims(row: Row, frame: Frame, { stackPointer, returnAddress, calleeSaved }: InstructionSet): string[] {
  const lost = [returnAddress, ...calleeSaved].filter((register) => {
    const offset = row.saved.get(register);
    const found = offset === undefined ? frame.get(register) : frame.load({ origin: stackPointer, offset }, WORD);
    return !isSame(found, { origin: register, offset: 0 });
  });
  const hasAddress = isSame(frame.get(row.base), { origin: stackPointer, offset: -row.offset });
  return [...(hasAddress ? [] : ['the frame address']), ...lost.map((register) => `register ${register}`)];
}

export function auditFrames({ port, transfer }: Platform, assembly: string): Audit {
  const set = INSTRUCTION_SETS[port];
  const audit: Audit = { instructions: 0, faults: new Map() };
  for (const procedure of proceduresOf(assembly, set.stackPointer)) {
    const frames = framesOf(procedure, set, transfer);
    audit.instructions += procedure.instructions.length;
    procedure.instructions.forEach(({ text, row }, index) => {
      for (const subject of falseClaims(row, frames[index], set)) {
        const claim = `${procedure.name} loses ${subject}`;
        if (!audit.faults.has(claim)) audit.faults.set(claim, `before \`${text.replace(/\s+/g, ' ')}\``);
      }
    });
  }
  return audit;
}
