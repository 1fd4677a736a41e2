import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { backend } from '../../../md/rv64/hooks';
import { Emitter } from '../../../src/backend/emit/emitter';
import { removeUnreachable } from '../../../src/backend/ir/flow';
import { Module, RtlFunction } from '../../../src/backend/ir/function';
import { Machine } from '../../../src/backend/machine/machine';
import type { Span } from '../../../src/source/file';
import { targetOf } from '../../support/target';

export async function crampedMachine() {
  const target = await targetOf(readFileSync(join(__dirname, 'cramped.md'), 'utf8'));
  return new Machine(target, {
    ...backend,
    registers: {
      allocatable: ['r3', 'r2', 'r1', 'r0', 'r4', 'r5', 'r6', 'f0', 'f1', 'f2'],
      callSaved: ['r5', 'r6', 'f2'],
      framePointer: 'r6',
      returnAddress: 'link',
      scratch: 'spare',
    },
    calls: { ...backend.calls, integerArguments: ['r0', 'r1'], floatArguments: ['f0'] },
  });
}

const NOWHERE = {} as Span;

export function functionOf(machine: Machine, emit: (emitter: Emitter) => void) {
  const func = new RtlFunction(new Module(machine.wordMode), 'f', 'external', NOWHERE);
  Object.assign(machine.state, { func, isAllocated: false });
  const emitter = new Emitter(machine, func, NOWHERE);
  const entry = func.newBlock();
  emit(emitter);
  func.blocks = [entry, ...emitter.finish(entry)];
  removeUnreachable(func);
  return func;
}
