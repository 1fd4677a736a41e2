// The declarations of locals, and their initial values.
import { reference, zeroOf } from '../meaning/nodes';
import { innermostElement } from '../meaning/type-rules';
import type { Declaration, Store, Variable } from '../tree';
import { isScalar, sizeOf, type RecordLayout, type Type } from '../types';
import { assigned, assignedValue } from './assignments';
import type { Context } from './context';
import { initializer, partAt } from './initializers';
import { LEVEL, atom, cast, infix, listed, prefixed, within } from './text';
import { writable } from './types';

/** A record may hold another many times over. */
const plainLayouts = new WeakMap<RecordLayout, boolean>();

/** Whether braces leave zeros in every byte that can be read. */
function isPlain(whole: Type): boolean {
  const type = innermostElement(whole);
  if (type.kind !== 'record') return true;
  const { layout } = type;
  if (!plainLayouts.has(layout))
    plainLayouts.set(
      layout,
      layout.keyword === 'struct' && layout.members!.every((one) => !one.bits && isPlain(one.type)),
    );
  return plainLayouts.get(layout)!;
}

function inBraces(context: Context, { type }: Variable, stores: readonly Store[]): string | undefined {
  const paths = stores.map(({ offset, value }, index) => {
    const part = partAt(type, offset, context.unit.types, (inner) => context.isSame(inner, value.type));
    const isInOrder = index === 0 || stores[index - 1].offset + sizeOf(stores[index - 1].value.type) <= offset;
    return part?.offset === offset && isInOrder && value.type.kind !== 'array' ? part.path : undefined;
  });
  if (!isPlain(type) || paths.includes(undefined)) return undefined;
  return initializer(
    stores.map(({ value }, index) => ({ path: paths[index]!, text: listed([assignedValue(context, value)]) })),
  );
}

function asStores(context: Context, variable: Variable, stores: readonly Store[]): string[] {
  const object = context.expression(reference(variable, variable.span));
  const size = sizeOf(variable.type);
  const isCovered = stores.length === 1 && sizeOf(stores[0].value.type) === size;
  const cleared = isCovered ? [] : [`__builtin_memset((void *)${prefixed('&', object).text}, 0, ${size});`];
  const stored = stores.map(({ offset, value }) => {
    const address = infix(cast('char *', prefixed('&', object)), '+', atom(String(offset)));
    if (value.type.kind === 'array')
      return `__builtin_memcpy(${listed([address, context.expression(value)])}, ${sizeOf(value.type)});`;
    const pointer = context.spell(context.unit.basics.pointerTo(writable(value.type)));
    return `${assigned(prefixed('*', cast(pointer, address)), '=', context.expression(value)).text};`;
  });
  return [...cleared, ...stored];
}

export function printDeclaration(context: Context, { variable, stores }: Declaration): string[] {
  const { type, span } = variable;
  const head = context.declaredAtTop.has(variable) ? undefined : context.declare(variable);
  if (stores && isScalar(type)) {
    const value = assignedValue(context, stores.at(-1)?.value ?? zeroOf(type, span));
    if (head) return [`${head} = ${within(LEVEL.assignment, value)};`];
    return [`${assigned(context.variable(variable, writable(type)), '=', value).text};`];
  }
  const braces = head && stores && inBraces(context, variable, stores);
  if (braces) return [`${head} = ${braces};`];
  return [...(head ? [`${head};`] : []), ...(stores ? asStores(context, variable, stores) : [])];
}
