// Replaces insns as the description's `define_split`s say.
import { nodesOf } from '../rtl/query';
import type { Rewrite } from '../runtime/recog';
import type { Rtl } from '../runtime/rtl';
import { Fault } from '../source/reporter';
import { quote } from '../source/wording';
import { endsBlock } from './ir/flow';
import type { RtlFunction } from './ir/function';
import { NO_CODE, type Insn } from './ir/insn';
import { asOnePattern, instantiate } from './machine/instantiate';
import type { Machine } from './machine/machine';
import { prepare } from './machine/preparation';

/** Splits that go deeper are taken to go on for ever. */
const MAX_DEPTH = 20;

interface Split extends Rewrite {
  readonly whole: Rtl;
  /** Those of its operands that have a predicate. */
  readonly tested: readonly Rtl[];
}

/** Whether some RTL could match both. */
function mayOverlap(first: Rtl, second: Rtl): boolean {
  if (first.mode !== second.mode && first.mode !== 'VOID' && second.mode !== 'VOID') return false;
  if (first.code.startsWith('match_') || second.code.startsWith('match_')) return true;
  return (
    first.code === second.code &&
    first.fields.every((field, index) => {
      if (typeof field !== 'object') return field === second.fields[index];
      const [ours, theirs] = [[field].flat(), [second.fields[index] as Rtl | Rtl[]].flat()];
      return ours.length === theirs.length && ours.every((part, at) => mayOverlap(part, theirs[at]));
    })
  );
}

class Splitter {
  private readonly splits: readonly Split[];
  private readonly byCode: (readonly Split[] | undefined)[] = [];

  /** Leaves out the splits whose condition fails at this stage whatever the operands. */
  constructor(private readonly machine: Machine) {
    this.splits = machine.patterns
      .splits()
      .filter(({ condition }) => machine.patterns.evaluate(condition, []) !== 0n)
      .map((split) => {
        const whole = asOnePattern(split.pattern);
        return {
          ...split,
          whole,
          tested: nodesOf(whole, ({ code }) => /^match_(operand|operator|parallel)$/.test(code)),
        };
      });
  }

  candidatesFor({ code }: Insn): readonly Split[] {
    if (code === NO_CODE) return [];
    return (this.byCode[code] ??= this.splits.filter(({ whole }) =>
      mayOverlap(whole, this.machine.target.patternOf(code)!),
    ));
  }

  /** Adds the insn to `result`, or what it splits into. */
  addSplit(insn: Insn, result: Insn[], depth = 0): void {
    for (const split of this.candidatesFor(insn)) {
      const pieces = this.apply(split, insn);
      if (!pieces) continue;
      if (depth === MAX_DEPTH) {
        const { name } = this.machine.target.insns[insn.code];
        throw new Fault(insn.notes.span, `the description splits ${quote(name)} without end`);
      }
      for (const piece of pieces) this.addSplit(piece, result, depth + 1);
      return;
    }
    result.push(insn);
  }

  private apply({ whole, tested, condition, preparation, replacement }: Split, insn: Insn): Insn[] | undefined {
    const { machine } = this;
    const { patterns } = machine;
    const operands: Rtl[] = [];
    const meetsPredicate = ({ mode, fields }: Rtl): boolean =>
      patterns.meetsPredicate(fields[1] as string, operands[fields[0] as number], mode);
    if (!patterns.hasShape(whole, insn.pattern, operands) || !tested.every(meetsPredicate)) return undefined;
    if (!patterns.holds(condition, operands) || !prepare(patterns, preparation, operands)) return undefined;
    const pieces: Insn[] = [];
    for (const part of replacement) {
      const piece = machine.select(instantiate(part, operands), insn.notes);
      // A block has no room for a jump in its middle.
      if (!piece || (pieces.length > 0 && endsBlock(pieces.at(-1)!))) return undefined;
      pieces.push(
        piece.kind === 'plain' && insn.kind !== 'plain' ? { ...piece, notes: { span: insn.notes.span } } : piece,
      );
    }
    return pieces;
  }
}

/** Before allocation, and after. */
const splitters = [new WeakMap<Machine, Splitter>(), new WeakMap<Machine, Splitter>()];

/** Says whether anything was split. A split whose result the target does not recognize is not made. */
export function splitInsns(machine: Machine, func: RtlFunction): boolean {
  const known = splitters[Number(machine.state.isAllocated)];
  if (!known.has(machine)) known.set(machine, new Splitter(machine));
  const splitter = known.get(machine)!;
  let hasSplit = false;
  for (const block of func.blocks) {
    const { insns } = block;
    if (insns.every((insn) => splitter.candidatesFor(insn).length === 0)) continue;
    const result: Insn[] = [];
    for (const insn of insns) splitter.addSplit(insn, result);
    hasSplit ||= result.length !== insns.length || result.some((insn, at) => insn !== insns[at]);
    block.insns = result;
  }
  return hasSplit;
}
