// A function that only goes to one of several others, as the landing pad of setjmp and longjmp exception handling does.
import { registerOf } from '../rtl/query';
import { NOWHERE } from '../source/file';
import { finishFunction } from './compile';
import { call } from './emit/calls';
import { Emitter } from './emit/emitter';
import { makeSiblingCalls } from './expand/sibling-calls';
import { Module, RtlFunction } from './ir/function';
import type { Program } from './ir/program';
import { lowPart, symbolRef } from './ir/values';
import type { Machine } from './machine/machine';
import { goalOf } from './options';
import { lowerDispatch } from './switch/dispatch';

/** Defines `void name(int index, void *context)`, which calls `handlers[index](context)`. */
export function compileDispatcher(machine: Machine, name: string, handlers: readonly string[]): Program {
  const { wordMode, registers, convention, hooks } = machine;
  const func = new RtlFunction(new Module(wordMode), name, 'external', NOWHERE);
  machine.begin(func);
  const emitter = new Emitter(machine, func, NOWHERE);
  const placeNext = convention.placer();
  const [index, context] = ['SI', wordMode].map((mode) => {
    const place = placeNext(mode, true);
    if (place.kind !== 'register') throw emitter.lacks('two registers for arguments');
    return emitter.copy(registers.reg(place.register, wordMode), wordMode);
  });
  if (hooks.calls.extension(4, true) === 'sign')
    func.extensions.set(registerOf(index), { code: 'sign_extend', from: 'SI' });

  const [entry, dispatch] = [func.newBlock(), func.newBlock()];
  emitter.place(dispatch);
  emitter.goto(undefined);
  const pads = new Map([...new Set(handlers)].map((handler) => [handler, func.newBlock()]));
  for (const [handler, pad] of pads) {
    emitter.place(pad);
    call(emitter, symbolRef(handler, wordMode, false), [{ value: context, mode: wordMode }]);
    emitter.named('simple_return', [], { uses: [] });
  }
  func.blocks = [entry].concat(emitter.finish(entry));
  makeSiblingCalls(machine, func);
  lowerDispatch(
    emitter,
    dispatch,
    lowPart(index, 'SI'),
    handlers.map((handler) => pads.get(handler)!),
  );
  const functions = [finishFunction(machine, func, goalOf('2'))];
  return { functions, data: func.module.data, weakReferences: [], assembly: [] };
}
