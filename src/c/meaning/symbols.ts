// What the unit knows of its functions and its objects of static duration.
import type { Span } from '../../source/file';
import type { Fault } from '../../source/reporter';
import type { Expression, FunctionDefinition, Global, Store } from '../tree';
import { alignmentOf, type IntegerType, type Type } from '../types';
import { reference } from './nodes';

/** An initializer has a value, or parts by the index of the element or member, or neither if it is zero. */
export interface Initial {
  value?: Expression;
  parts?: Map<number, Initial>;
}

export interface Entity {
  readonly symbol: Global;
  /** Made up by a call, so that a declaration may still contradict it. */
  isImplicit?: boolean;
  /** Where its body or its initializer is. */
  definedAt?: Span;
  definition?: FunctionDefinition;
  initial?: Initial;
  /** In order of offset, without overlap. */
  stores?: readonly Store[];
  /** More than its type's, if a flexible array member is initialized. */
  size?: number;
  /** The code units of a string. */
  units?: readonly number[];
  /** Reported if the entity is kept. */
  refusal?: Fault;
  isUsed?: boolean;
  /** A compound literal. */
  isLiteral?: boolean;
  returnsTwice?: boolean;
  isGnuInline?: boolean;
  isAlwaysInline?: boolean;
  /** Some declaration makes its inline definition the external one, by the rules of C99 or of `gnu_inline`. */
  isExternalInC99?: boolean;
  isExternalInGnu?: boolean;
}

export class Symbols {
  readonly entities = new Map<Global, Entity>();
  /** Those with linkage, by their names in C. */
  readonly linked = new Map<string, Entity>();
  /** The functions with a body, in the order of the text. */
  readonly definitions: Entity[] = [];
  private readonly strings = new Map<string, Global>();

  add(name: string, type: Type, linkage: Global['linkage'], span: Span): Entity {
    const alignment = type.kind === 'function' ? 1 : alignmentOf(type);
    const entity: Entity = {
      symbol: { kind: 'global', name, type, span, alignment, linkage, isDefined: false, isNoReturn: false },
    };
    this.entities.set(entity.symbol, entity);
    return entity;
  }

  /** An object that only this unit can name. The dot keeps it apart from every name of C. */
  addPrivate(stem: string, type: Type, span: Span): Entity {
    const entity = this.add(`${stem}.${this.entities.size}`, type, 'internal', span);
    entity.symbol.isDefined = true;
    return entity;
  }

  /** The units include the closing zero, if there is one. Equal strings are one object. */
  string(units: readonly number[], element: IntegerType, span: Span): Expression {
    const key = `${element.name} ${units.join()}`;
    let symbol = this.strings.get(key);
    if (!symbol) {
      const entity = this.addPrivate('.Lstring', { kind: 'array', element, length: units.length }, span);
      entity.units = units;
      this.strings.set(key, (symbol = entity.symbol));
    }
    return reference(symbol, span);
  }

  /** That of a variable which is named as a whole. */
  entityOf(expression: Expression): Entity | undefined {
    if (expression.kind !== 'variable' || expression.variable.kind !== 'global') return undefined;
    return this.entities.get(expression.variable);
  }
}
