// Copies of short runs of insns in place of jumps to them.
import { endsBlock, targetsOf } from '../ir/flow';
import type { RtlFunction } from '../ir/function';
import type { Block, Insn } from '../ir/insn';
import { branchOf, copyOf, lastOf } from '../optimize/rewrite';

const MAX_COPIED = 8;
/** With more blocks than this, copies would mostly push branches out of reach. */
const LARGE_FUNCTION = 2000;
const MAX_COPIED_WHEN_LARGE = 3;
/** A jump that runs less often than this is not worth any room. */
const MIN_FREQUENCY = 1e-4;

/** How many insns may stand for one jump. */
export const copyLimit = ({ blocks }: RtlFunction, prefersSize: boolean): number =>
  prefersSize ? 1 : blocks.length > LARGE_FUNCTION ? MAX_COPIED_WHEN_LARGE : MAX_COPIED;

const canCopy = ({ kind }: Insn): boolean => kind !== 'asm' && kind !== 'dispatch';

export const isShortReturn = (block: Block, limit: number): boolean =>
  block.insns.length <= limit && lastOf(block)?.kind === 'return' && block.insns.every(canCopy);

/** The blocks from `start` up to a return or a branch, or up to the one before `following`, if they are short. */
function runFrom(start: Block, following: Block | undefined, limit: number): Block[] | undefined {
  const run: Block[] = [];
  let size = 0;
  for (let block: Block | undefined = start; block && block !== following; block = block.next) {
    size += Math.max(block.insns.length, 1);
    if (size > limit || !block.insns.every(canCopy)) return undefined;
    run.push(block);
    if (block.insns.some(endsBlock)) break;
  }
  return run;
}

/** The blocks are in their final order. */
export function duplicateTargets(func: RtlFunction, limit: number): void {
  func.blocks.forEach((block, index) => {
    const following = func.blocks.at(index + 1);
    const last = lastOf(block);
    if (!block.next || block.next === following || (last && endsBlock(last))) return;
    const run = runFrom(block.next, following, block.frequency < MIN_FREQUENCY ? 1 : limit);
    if (!run || run.includes(block)) return;
    const branch = branchOf(run.at(-1)!);
    const needsJump = branch && run.at(-1)!.next !== following && targetsOf(branch)[0] !== following;
    // Such a copy saves a jump only on the branch's likelier side.
    if (needsJump && (limit < MAX_COPIED || Math.abs((branch.notes.probability ?? 0.5) - 0.5) < 0.25)) return;
    for (const { insns } of run) for (const insn of insns) block.insns.push(copyOf(insn));
    block.next = run.at(-1)!.next;
  });
}
