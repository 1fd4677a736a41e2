// Turns a call after which the function only returns into a jump to the callee.
import { nodesOf, operandOf, registerOf, withoutSubreg } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { Emitter, isInsn } from '../emit/emitter';
import { partsOf } from '../ir/effects';
import type { RtlFunction } from '../ir/function';
import type { Block } from '../ir/insn';
import { ZERO, bytesOf, isRegister } from '../ir/values';
import type { Machine } from '../machine/machine';

/** How many blocks are followed from a call to the return. */
const MAX_BLOCKS = 12;

export function makeSiblingCalls(machine: Machine, func: RtlFunction): void {
  const hasFrame = func.localBytes + func.outgoingBytes > 0 || func.hasDynamicStack || func.callsReturnsTwice;
  if (hasFrame || machine.codeOf('sibcall') === undefined) return;
  const emitter = new Emitter(machine, func, func.span);
  for (const block of func.blocks) {
    const position = block.insns.findLastIndex(({ kind }) => kind === 'call');
    if (position < 0 || !onlyReturnsAfter(block, position)) continue;
    const { pattern, notes } = block.insns[position];
    const callee = operandOf(nodesOf(pattern, ({ code }) => code === 'call')[0], 0);
    if (operandOf(callee, 0).code !== 'symbol_ref') continue;
    emitter.span = notes.span;
    const jump = emitter.sequence(() => emitter.tryNamed('sibcall', [callee, ZERO, ZERO], { uses: notes.uses }));
    if (jump.length === 0) continue;
    block.insns = [...block.insns.slice(0, position), ...jump.filter(isInsn)];
    block.next = undefined;
  }
}

/** Whether nothing follows the call but copies that bring its result back to where it was. */
function onlyReturnsAfter(start: Block, position: number): boolean {
  const result = partsOf(start.insns[position].pattern).find(({ code }) => code === 'set')?.fields[0] as
    Rtl | undefined;
  /** How many bytes of the result each register holds. */
  const held = new Map(result ? [[registerOf(result), bytesOf(result.mode)]] : []);
  let block: Block | undefined = start;
  for (let count = 0; block && count < MAX_BLOCKS; count++, block = block.next) {
    for (const { kind, pattern, notes } of block.insns.slice(count === 0 ? position + 1 : 0)) {
      if (kind === 'return') {
        const isResult = (reg: Rtl): boolean =>
          registerOf(reg) === result?.fields[0] && held.get(registerOf(reg))! >= bytesOf(reg.mode);
        return !partsOf(pattern).some(({ code }) => code === 'call') && notes.uses!.every(isResult);
      }
      const [to, from] = pattern.fields as readonly Rtl[];
      if (pattern.code !== 'set' || to.code !== 'reg' || !isRegister(from)) return false;
      held.set(registerOf(to), Math.min(held.get(registerOf(withoutSubreg(from))) ?? 0, bytesOf(to.mode)));
    }
  }
  return false;
}
