import type { Span } from '../../source/file';
import { Fault } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { Token } from '../read/token';
import type { Expression, Place } from '../tree';
import type { Member, Type } from '../types';
import { typeFault, UnknownName } from './faults';
import { memberPaths } from './records';
import { describe, isComplete, qualified } from './type-rules';

export function pathToMember(type: Type, name: Token): readonly number[] {
  const what = quote(name.text);
  if (type.kind !== 'record')
    throw typeFault(name, `${describe(type)} is not a struct or union, so it has no member ${what}`, type);
  if (!isComplete(type)) throw new Fault(name, `${describe(type)} is incomplete, so it has no member ${what}`);
  const paths = memberPaths(type.layout);
  const path = paths.get(name.text);
  if (path) return path;
  throw new UnknownName(name, `${describe(type)} has no member ${what}`, name.text, () => paths.keys());
}

export const membersOf = (type: Type): readonly Member[] => (type.kind === 'record' && type.layout.members) || [];

export function memberPlace(object: Expression, { name = '', type, offset, bits }: Member, span: Span): Place {
  return { kind: 'member', object, name, offset, type: qualified(type, object.type), span, ...(bits && { bits }) };
}

export function selectMember(object: Expression, name: Token): Expression {
  return pathToMember(object.type, name).reduce(
    (outer, index) => memberPlace(outer, membersOf(outer.type)[index], name),
    object,
  );
}
