// What a nest needs from its function, and its code in terms of a thread's own copies.
import { declareWith, local, reference, wholeOf } from '../../c/meaning/nodes';
import type { Expression, Global, Statement, Variable } from '../../c/tree';
import { lengthsIn, type Type } from '../../c/types';
import { replace } from '../../c/walk';
import type { Builder } from '../code/builder';
import { assignedIn, isRegister, nodesOf } from '../flow/variables';
import type { Base, Nest } from '../model/nest';
import type { Slot } from './shared';

interface Input {
  readonly slot: Slot;
  /** In the caller. */
  readonly value: Expression;
  /** In a thread, given what the slot holds. */
  receive(value: Expression): Statement;
}

/** The variable that an access counts its address from, where it plainly has one. */
function rootOf(place: Expression): Variable | Global | undefined {
  const whole = wholeOf(place);
  if (whole.kind !== 'dereference') return whole.kind === 'variable' ? whole.variable : undefined;
  let { pointer } = whole;
  while (pointer.kind === 'offset' || (pointer.kind === 'convert' && pointer.operand.type.kind === 'pointer'))
    pointer = pointer.kind === 'offset' ? pointer.pointer : pointer.operand;
  if (pointer.kind === 'address') return rootOf(pointer.place);
  const variable = pointer.kind === 'variable' ? pointer.variable : undefined;
  return variable?.kind === 'local' && isRegister(variable) ? variable : undefined;
}

/**
 * Those that are the only way to their base. Threads run only where different bases do not meet, so the copies of
 * these may be `restrict`, which spares the vectorizer its own tests. No other copy may be: it has lost its origin.
 */
function soleRoots({ statements }: Nest): Set<Variable | Global | undefined> {
  const roots = new Map<Base, Set<Variable | Global | undefined>>();
  for (const { base, place } of statements.flatMap(({ accesses }) => accesses))
    roots.set(base, (roots.get(base) ?? new Set()).add(rootOf(place)));
  if ([...roots.keys()].some(({ kind }) => kind === 'unknown')) return new Set();
  return new Set([...roots.values()].flatMap((own) => (own.size === 1 ? [...own] : [])));
}

/** Lengths come first, since the types of others name them. */
function freeLocals(code: Statement): Variable[] {
  const [lengths, named] = [new Set<Variable>(), new Set<Variable>()];
  for (const node of nodesOf(code)) {
    if ('type' in node) for (const length of lengthsIn(node.type)) lengths.add(length);
    if (node.kind === 'variable' && node.variable.kind === 'local') named.add(node.variable);
  }
  const assigned = assignedIn(code);
  return [...new Set([...lengths, ...named])].filter((variable) => !assigned.has(variable));
}

/** `code` is the root's body. Scalars are passed by value, and all else by address. */
export function findInputs(nest: Nest, code: Statement, builder: Builder): { inputs: Input[]; code: Statement } {
  const { types, span } = builder;
  const sole = soleRoots(nest);
  const copies = new Map<Variable, Expression>();

  function byPointer(variable: Variable, target: Type, value: Expression): { input: Input; pointer: Expression } {
    const type = types.pointerTo(target);
    const copy = local(variable.name, { ...type, isRestrict: sole.has(variable) }, span);
    const input: Input = { slot: { name: variable.name, type }, value, receive: (held) => declareWith(copy, held) };
    return { input, pointer: reference(copy, span) };
  }

  function inputOf(variable: Variable): Input {
    const { type } = variable;
    const place = reference(variable, span);
    if (!isRegister(variable)) {
      variable.isAddressTaken = true;
      const { input, pointer } = byPointer(variable, type, {
        kind: 'address',
        place,
        type: types.pointerTo(type),
        span,
      });
      copies.set(variable, { kind: 'dereference', pointer, type, span });
      return input;
    }
    // The variable itself is used again, since types and known ranges name it.
    if (type.kind !== 'pointer')
      return { slot: { name: variable.name, type }, value: place, receive: (held) => declareWith(variable, held) };
    const { input, pointer } = byPointer(variable, type.target, place);
    copies.set(variable, pointer);
    return input;
  }

  const inputs = freeLocals(code).flatMap((one) => (one === nest.root.iterator.variable ? [] : [inputOf(one)]));
  const own = replace(code, (node) => {
    const copy = node.kind === 'variable' && node.variable.kind === 'local' ? copies.get(node.variable) : undefined;
    return copy && { ...copy, span: node.span };
  });
  return { inputs, code: own };
}
