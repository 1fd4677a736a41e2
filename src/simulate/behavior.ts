// What one insn of the description does, and what it costs.
import type { Insn } from '../backend/ir/insn';
import type { Machine } from '../backend/machine/machine';
import type { Issuable } from '../target/target';
import type { Scope } from './expressions';
import type { Processor } from './processor';
import { actionOf, type Control } from './statements';
import type { Behavior, Step } from './step';
import { issueOf } from './timing';

/** A processor, and the symbols that its code can name. */
export interface Linked extends Pick<Scope, 'addressOf' | 'widen' | 'text'> {
  readonly processor: Processor;
}

export function scopeOf(linked: Linked, name: string): Scope {
  const { registers, memory, machine } = linked.processor;
  const addressOf = (symbol: string): number => linked.addressOf(symbol);
  // Where `movmisalign` is an expander, the ordinary move is taken to be what it expands to.
  const needsAlignment = (mode: string): boolean => {
    if (machine.codeOf(`mov${mode.toLowerCase()}`) === undefined) return false;
    const code = machine.codeOf(`movmisalign${mode.toLowerCase()}`);
    return code === undefined || (machine.patterns.definitionOf(code).kind !== 'expand' && !/^movmisalign/.test(name));
  };
  const { widen, text } = linked;
  return { registers, memory, wordMode: machine.wordMode, name, addressOf, needsAlignment, widen, text };
}

export function behaviorOfInsn(linked: Linked, insn: Insn, issuable: Issuable, step: Step): Behavior {
  const { processor } = linked;
  const { machine } = processor;
  const control: Control = {
    link: machine.registers.returnAddress,
    stepAt: (address) => processor.stepAt(address),
    returnAddress: () => step.next!.address,
  };
  return {
    action: actionOf(scopeOf(linked, machine.target.insns[insn.code].name), control, insn.pattern),
    instructions: Math.ceil(machine.lengthOf(insn) / shortestLength(machine)),
    issue: issueOf(issuable, insn),
  };
}

const shortestLengths = new WeakMap<Machine, number>();

/** That of one instruction. */
function shortestLength(machine: Machine): number {
  if (!shortestLengths.has(machine)) {
    const lengths = machine.target.insns.flatMap(({ alternatives, output }, code) =>
      Array.from({ length: output.kind === 'none' ? 0 : Math.max(alternatives, 1) }, (_, alternative) =>
        machine.lengthOf({ code, operands: [], alternative } as unknown as Insn),
      ),
    );
    shortestLengths.set(machine, Math.min(...new Set(lengths.filter((length) => length > 0))));
  }
  return shortestLengths.get(machine)!;
}
