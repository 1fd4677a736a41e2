// The record through which a function and its threads pass values.
import { VOID } from '../../c/meaning/basic-types';
import { convert } from '../../c/meaning/fold';
import { evaluate, local, reference } from '../../c/meaning/nodes';
import { layOut, type Field } from '../../c/meaning/records';
import { unqualified } from '../../c/meaning/type-rules';
import type { Expression, Place, Statement, Variable } from '../../c/tree';
import { sizeOf, type RecordType, type Type } from '../../c/types';
import type { Builder } from '../code/builder';

/** One value, or one for each part of the loop. Compared by identity. */
export interface Slot {
  readonly name: string;
  readonly type: Type;
  readonly length?: number;
}

export class SharedRecord {
  readonly type: RecordType;
  private readonly names: readonly string[];

  constructor(
    private readonly slots: readonly Slot[],
    private readonly builder: Builder,
  ) {
    const taken = new Set<string>();
    this.names = slots.map(({ name }, index) => {
      let unique = name || 'value';
      while (taken.has(unique)) unique += `_${index}`;
      taken.add(unique);
      return unique;
    });
    const fields = slots.map((slot, index): Field => {
      const [element, { length }] = [this.storedType(slot), slot];
      const type: Type = length ? { kind: 'array', element, length } : element;
      return { name: this.names[index], type, width: undefined, alignment: undefined, isPacked: false };
    });
    this.type = {
      kind: 'record',
      layout: { keyword: 'struct', tag: 'shared', members: undefined, size: 0, alignment: 1 },
    };
    layOut(this.type.layout, fields, { isPacked: false, alignment: undefined, packLimit: undefined }, builder.types);
  }

  newVariable(): Variable {
    return { ...local('shared', this.type, this.builder.span), isAddressTaken: true };
  }

  /** As the caller sees it. */
  in(variable: Variable): SharedView {
    return this.viewOf(reference(variable, this.builder.span));
  }

  /** As the threads see it. */
  at(pointer: Expression): SharedView {
    return this.viewOf({ kind: 'dereference', pointer, type: this.type, span: this.builder.span });
  }

  private viewOf(object: Place): SharedView {
    const { span, types, indexType } = this.builder;
    const placeOf = (slot: Slot, part?: Expression): Place => {
      const { name, offset, type } = this.type.layout.members![this.slots.indexOf(slot)];
      const member: Place = { kind: 'member', object, name: name!, offset, type, span };
      if (type.kind !== 'array') return member;
      const start: Expression = { kind: 'address', place: member, type: types.pointerTo(type.element), span };
      const [index, scale] = [convert(part!, indexType), this.builder.constant(sizeOf(type.element))];
      const pointer: Expression = { kind: 'offset', pointer: start, index, scale, type: start.type, span };
      return { kind: 'dereference', pointer, type: type.element, span };
    };
    return {
      load: (slot, part) => convert(placeOf(slot, part), slot.type),
      store(slot, value, part): Statement {
        const place = placeOf(slot, part);
        const { type } = place;
        return evaluate({ kind: 'assign', place, value: convert(value, type), yieldsOld: false, type, span });
      },
    };
  }

  /** A record cannot name the lengths of a variable-length array. */
  private storedType({ type }: Slot): Type {
    return type.kind === 'pointer' ? this.builder.types.pointerTo(VOID) : unqualified(type);
  }
}

export interface SharedView {
  load(slot: Slot, part?: Expression): Expression;
  store(slot: Slot, value: Expression, part?: Expression): Statement;
}
