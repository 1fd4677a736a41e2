// Inline assembly: its text is read back through the description's templates, and that RTL is run.
import type { Insn } from '../backend/ir/insn';
import { printAsm } from '../backend/output/insn';
import { readAssembly } from '../schedule/input/assembly';
import type { Piece } from '../schedule/program';
import { SourceFile } from '../source/file';
import { Fault, Reporter } from '../source/reporter';
import { quote } from '../source/wording';
import { behaviorOfInsn, scopeOf, type Linked } from './behavior';
import { valueOf } from './expressions';
import { untimed, type Behavior, type Step } from './step';
import { Trap } from './trap';

export type ProbeListener = (probe: number, value: bigint) => void;

/** Directives that change nothing in how the code runs. */
const HARMLESS = /^\.(p2align|b?align|option|arch|arch_extension|cfi_\w+|loc|file|set|equ|globl|global|type|size)$/;

const unreadable = (reason: string): Trap => new Trap('instruction', `this asm cannot be simulated: ${reason}`);

export function behaviorOfAsm(linked: Linked, insn: Insn, step: Step, onProbe: ProbeListener | undefined): Behavior {
  const { probe, template } = insn.notes.asm!;
  if (probe !== undefined && onProbe) {
    const value = valueOf(scopeOf(linked, 'asm'), insn.operands[0], 'DI');
    return untimed(() => void onProbe(probe, value()));
  }
  if (template.every((part) => typeof part === 'string' && part.trim() === '')) return untimed(() => undefined);
  const first = link(linked, insn, piecesOf(linked, insn), step.next!);
  return untimed(() => first);
}

function textOf({ processor }: Linked, insn: Insn): string {
  try {
    return printAsm(processor.machine, insn);
  } catch (error) {
    throw error instanceof Fault ? unreadable(error.message) : error;
  }
}

function piecesOf(linked: Linked, insn: Insn): readonly Piece[] {
  const { target } = linked.processor.machine;
  const reporter = new Reporter();
  const { pieces } = readAssembly(new SourceFile('asm', `${textOf(linked, insn)}\n`), target, reporter);
  const error = reporter.finish().find(({ severity }) => severity === 'error');
  if (error) throw unreadable(error.message);
  for (const piece of pieces) {
    if (piece.kind === 'opaque' || (piece.kind === 'directive' && !HARMLESS.test(piece.name)))
      throw unreadable(`${quote(piece.line.trim())} is no instruction`);
  }
  return pieces;
}

/** Gives the first step. */
function link(linked: Linked, { kind, notes }: Insn, pieces: readonly Piece[], after: Step): Step {
  const { processor } = linked;
  // The author knows what the machine leaves above a narrow result. Our best guess is what its convention keeps there.
  const widen = (value: bigint, size: number): bigint =>
    processor.machine.hooks.calls.extension(size, false) === 'sign' ? value : BigInt.asUintN(8 * size, value);
  // For each piece, the step that runs when control is there.
  const steps: Step[] = Array.from({ length: pieces.length + 1 }, () => after);
  for (let index = pieces.length - 1; index >= 0; index--) {
    const piece = pieces[index];
    steps[index] = steps[index + 1];
    if (piece.kind !== 'insn') continue;
    const { pattern, recognized, text } = piece.insn;
    const addressOf = (symbol: string): number =>
      steps[labelNamed(symbol, pieces, index)]?.address ?? linked.addressOf(symbol);
    steps[index] = processor.newStep('an asm', notes.span, (step) => {
      if (!recognized) throw unreadable(`${quote(text)} has no meaning in the description`);
      return behaviorOfInsn(
        { processor, addressOf, widen, text },
        { ...recognized, kind, pattern, notes },
        piece.insn,
        step,
      );
    });
    steps[index].next = steps[index + 1];
  }
  return steps[0];
}

/** The index of its piece, or -1. `1f` is the nearest `1:` forward; the reader names the nearest backward `1`. */
function labelNamed(symbol: string, pieces: readonly Piece[], from: number): number {
  const [, name = symbol, direction] = /^(\d+)(f?)$/.exec(symbol) ?? [];
  const isIt = (piece: Piece): boolean => piece.kind === 'label' && piece.name === name;
  if (symbol === '.') return from;
  if (direction === '') return pieces.findLastIndex((piece, index) => index < from && isIt(piece));
  return pieces.findIndex((piece, index) => (!direction || index > from) && isIt(piece));
}
