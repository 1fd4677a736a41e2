// What inline assembly needs of the expander.
import type { Expression } from '../../c/tree';
import { isScalar } from '../../c/types';
import type { Rtl } from '../../runtime/rtl';
import { isSymbolic } from '../ir/values';
import type { AsmContext } from './asm';
import type { Context } from './context';
import { addressOf, locationOf } from './places';

export function asmContext(context: Context): AsmContext {
  const { emitter, storage, symbols } = context;
  const isInMemory = (expression: Expression): boolean =>
    expression.kind === 'variable'
      ? storage.locationOf(expression.variable).code === 'mem'
      : expression.kind === 'dereference' || expression.kind === 'member' || !isScalar(expression.type);
  const isStatic = (expression: Expression): boolean => {
    switch (expression.kind) {
      case 'integer':
      case 'label address':
        return true;
      case 'convert':
        return (
          expression.operand.type.kind === 'pointer' &&
          expression.type.kind === 'pointer' &&
          isStatic(expression.operand)
        );
      case 'offset':
        return [expression.pointer, expression.index, expression.scale].every(isStatic);
      case 'address':
        return isStaticPlace(expression.place);
      default:
        return false;
    }
  };
  const isStaticPlace = (place: Expression): boolean =>
    place.kind === 'variable'
      ? place.variable.kind === 'global'
      : place.kind === 'member'
        ? isStaticPlace(place.object)
        : place.kind === 'dereference' && isStatic(place.pointer);
  return {
    emitter,
    valueOf: (expression) => context.value(expression),
    constantOf(expression): Rtl | undefined {
      if (!isScalar(expression.type) || !isStatic(expression)) return undefined;
      const value = addressOf(context, expression);
      return value.code === 'const_int' || isSymbolic(value) ? value : undefined;
    },
    memoryOf: (expression) => (isInMemory(expression) ? locationOf(context, expression) : undefined),
    assignerOf(place) {
      const location = locationOf(context, place);
      return (value) => storage.write(location, value);
    },
    readerAndAssignerOf(place) {
      const location = locationOf(context, place);
      return { value: storage.read(location), assign: (value) => storage.write(location, value) };
    },
    modeOf: (type) => storage.modeOf(type),
    blockOf: (label) => symbols.blockOf(label),
  };
}
