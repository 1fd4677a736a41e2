import type { Span } from '../../source/file';
import { Fault } from '../../source/reporter';
import { count, quote } from '../../source/wording';
import type { Expression, Global } from '../tree';
import { type FunctionType, isScalar } from '../types';
import type { BasicTypes } from './basic-types';
import { convertForStore } from './conversions';
import { Refusal, typeFault } from './faults';
import { libraryType } from './library';
import { describe, isComplete, promotedArgument, unqualified } from './type-rules';

export function calledSymbol(callee: Expression): Global | undefined {
  if (callee.kind !== 'address' || callee.place.kind !== 'variable') return undefined;
  return callee.place.variable.kind === 'global' ? callee.place.variable : undefined;
}

export function checkArgumentCount(name: string, given: number, wanted: number, isVariadic: boolean, span: Span): void {
  if (given === wanted || (isVariadic && given > wanted)) return;
  throw new Fault(
    span,
    `${name} takes ${isVariadic ? 'at least ' : ''}${count(wanted, 'argument')}, but is given ${given}`,
  );
}

/** A library function declared without a prototype is still called as the library expects. */
function prototypeFor(
  declared: FunctionType,
  symbol: Global | undefined,
  given: readonly Expression[],
  types: BasicTypes,
): FunctionType {
  if (declared.parameters || !symbol || symbol.isDefined || symbol.linkage === 'internal') return declared;
  const known = libraryType(symbol.name, types);
  const fits = known?.parameters?.every((type, index) => type.kind === given.at(index)?.type.kind);
  return known && fits && (known.isVariadic || known.parameters?.length === given.length) ? known : declared;
}

export function call(callee: Expression, given: readonly Expression[], span: Span, types: BasicTypes): Expression {
  const declared = callee.type.kind === 'pointer' ? callee.type.target : callee.type;
  if (declared.kind !== 'function')
    throw new Fault(span, `${describe(callee.type)} is not a function, so it cannot be called`);
  const symbol = calledSymbol(callee);
  const { parameters, isVariadic } = prototypeFor(declared, symbol, given, types);
  if (parameters)
    checkArgumentCount(
      symbol ? quote(symbol.name) : 'this function',
      given.length,
      parameters.length,
      isVariadic,
      span,
    );
  const converted = given.map((argument, index) => {
    const type = parameters?.at(index) ?? promotedArgument(argument.type);
    if (type.kind === 'record' && type.layout.isTransparent && isScalar(argument.type)) {
      const first = type.layout.members?.at(0)?.type;
      if (first?.kind !== 'pointer')
        throw new Refusal(argument.span, 'a transparent union of other things than pointers');
      return convertForStore(argument, first, types);
    }
    if (type.kind === 'void') throw typeFault(argument.span, "an argument cannot have the type 'void'");
    return convertForStore(argument, type, types);
  });
  const type = unqualified(declared.result);
  if (type.kind !== 'void' && !isComplete(type))
    throw new Fault(span, `this function returns the incomplete type ${describe(type)}`);
  return { kind: 'call', callee, arguments: converted, namedCount: parameters?.length ?? given.length, type, span };
}
