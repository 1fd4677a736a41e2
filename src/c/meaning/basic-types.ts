import type { DataModel, FloatType, IntegerType, OpaqueType, PointerType, Type, VoidType } from '../types';

const integerType = (name: string, size: number, isSigned: boolean): IntegerType => ({
  kind: 'integer',
  name,
  size,
  isSigned,
});

export const opaqueType = (name: string, size: number, alignment = size): OpaqueType => ({
  kind: 'opaque',
  name,
  size,
  alignment,
});

export const VOID: VoidType = { kind: 'void' };
export const BOOL = integerType('_Bool', 1, false);
export const INT = integerType('int', 4, true);
export const UNSIGNED = integerType('unsigned int', 4, false);
export const INT128 = opaqueType('__int128', 16);
export const FLOAT: FloatType = { kind: 'float', size: 4 };
export const DOUBLE: FloatType = { kind: 'float', size: 8 };

/** The types that depend on the target. */
export class BasicTypes {
  readonly char: IntegerType;
  readonly wchar: IntegerType;
  readonly size: IntegerType;
  readonly difference: IntegerType;
  readonly longDouble: OpaqueType;
  readonly vaList: Type;
  /** By rank, each signed type before its unsigned one. */
  readonly integers: readonly IntegerType[];

  constructor(readonly model: DataModel) {
    const { pointerSize, vaListSize } = model;
    const sizes = { char: 1, short: 2, int: 4, long: pointerSize, 'long long': 8 };
    this.integers = Object.entries(sizes).flatMap(([name, size]) => [
      name === 'int' ? INT : integerType(name === 'char' ? 'signed char' : name, size, true),
      name === 'int' ? UNSIGNED : integerType(`unsigned ${name}`, size, false),
    ]);
    this.char = integerType('char', 1, model.charIsSigned);
    this.wchar = model.wcharIsSigned ? INT : UNSIGNED;
    this.size = this.ofSize(pointerSize, false);
    this.difference = this.ofSize(pointerSize, true);
    this.longDouble = opaqueType('long double', model.longDoubleSize);
    this.vaList = vaListSize === pointerSize ? this.pointerTo(VOID) : opaqueType('va_list', vaListSize, pointerSize);
  }

  named(name: string): IntegerType {
    return this.integers.find((type) => type.name === name) ?? this.char;
  }

  /** The lowest in rank that has at least this size. */
  ofSize(size: number, isSigned: boolean): IntegerType {
    const fitting = this.integers.filter((type) => type.isSigned === isSigned);
    return fitting.find((type) => type.size >= size) ?? fitting[fitting.length - 1];
  }

  pointerTo(target: Type): PointerType {
    return { kind: 'pointer', size: this.model.pointerSize, target };
  }
}
