import type { Span } from '../../source/file';
import { Fault } from '../../source/reporter';
import type { OpaqueType, Type } from '../types';

/** Valid C that we lack. It costs the function or initializer in hand, and is an error only if that is kept. */
export class Refusal extends Fault {
  constructor(span: Span, what: string) {
    super(span, `${what} is not supported`);
  }
}

/** It is reported with "did you mean", or not at all if text that was skipped may have declared the name. */
export class UnknownName extends Fault {
  constructor(
    span: Span,
    message: string,
    readonly missing: string,
    readonly candidates: () => Iterable<string>,
  ) {
    super(span, message);
  }
}

export const refuseType = (span: Span, { name }: OpaqueType): Refusal => new Refusal(span, `the type '${name}'`);

/** A fault of typing, unless one of the types is one whose rules we do not know. */
export function typeFault(span: Span, message: string, ...types: Type[]): Fault {
  const opaque = types.find((type) => type.kind === 'opaque');
  return opaque ? refuseType(span, opaque) : new Fault(span, message);
}
