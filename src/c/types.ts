// The types of C, laid out for one target.
import type { Span } from '../source/file';

/** What C leaves to the target. Plain `int` has 4 bytes, `long long` 8, and `long` as many as a pointer. */
export interface DataModel {
  readonly pointerSize: number;
  readonly charIsSigned: boolean;
  readonly wcharIsSigned: boolean;
  /** These two can be declared and measured, as system headers do, but not computed with. */
  readonly longDoubleSize: number;
  readonly vaListSize: number;
  /** Whether the type of an unnamed bit-field counts towards the alignment of its record. */
  readonly unnamedBitFieldsAlign?: boolean;
}

export interface Qualifiers {
  readonly isConst?: boolean;
  readonly isVolatile?: boolean;
  readonly isRestrict?: boolean;
  /** From an attribute, in place of the natural one. */
  readonly alignment?: number;
}

/** An enum is the integer type that it is compatible with. */
export interface IntegerType extends Qualifiers {
  readonly kind: 'integer';
  /** As C spells it: `_Bool`, `char`, `unsigned long`. */
  readonly name: string;
  readonly size: number;
  readonly isSigned: boolean;
  /** Of a wide bit-field's value, which GCC computes with in so many bits. The tree has the masks for that. */
  readonly precision?: number;
  /** Tells one enum from another. */
  readonly enumeration?: symbol;
}

export interface FloatType extends Qualifiers {
  readonly kind: 'float';
  readonly size: number;
}

export interface PointerType extends Qualifiers {
  readonly kind: 'pointer';
  readonly size: number;
  readonly target: Type;
}

export interface ArrayType extends Qualifiers {
  readonly kind: 'array';
  readonly element: Type;
  /** Absent if it is not given, or not constant. */
  readonly length: number | undefined;
  /** Where the length is not constant, the hidden local that got it when the type was reached. */
  readonly lengthVariable?: Variable;
}

/** An automatic variable or a parameter. It stands here because the type of an array can name one. */
export interface Variable {
  readonly kind: 'local';
  readonly name: string;
  readonly type: Type;
  readonly span: Span;
  alignment: number;
  isAddressTaken: boolean;
  /** From `register int x asm("NAME")`: where it must be as an operand of an asm. */
  readonly register?: { readonly name: string; readonly span: Span };
}

export interface RecordType extends Qualifiers {
  readonly kind: 'record';
  readonly layout: RecordLayout;
}

/** One for each struct or union, filled in when its body is read. */
export interface RecordLayout {
  readonly keyword: 'struct' | 'union';
  readonly tag: string | undefined;
  members: readonly Member[] | undefined;
  size: number;
  alignment: number;
  /** As a parameter, this union is passed as its first member. */
  isTransparent?: boolean;
}

export interface Member {
  readonly name: string | undefined;
  readonly type: Type;
  readonly offset: number;
  /** What its record gave it, after packing and attributes. */
  readonly alignment?: number;
  /** Of a bit-field, whose `offset` is that of the unit that is read and written for it. */
  readonly bits?: BitRange;
}

export interface BitRange {
  readonly shift: number;
  readonly width: number;
  /** Absent if no one integer within the record holds all the bits. */
  readonly unit: IntegerType | undefined;
}

export interface FunctionType extends Qualifiers {
  readonly kind: 'function';
  readonly result: Type;
  /** Absent without a prototype. */
  readonly parameters: readonly Type[] | undefined;
  readonly isVariadic: boolean;
}

/** Such as `long double`. No value in a typed tree has one. */
export interface OpaqueType extends Qualifiers {
  readonly kind: 'opaque';
  readonly name: string;
  readonly size: number;
}

export interface VoidType extends Qualifiers {
  readonly kind: 'void';
}

/** Only the vectorizer makes one. Lane 0 is at the lowest address. Signedness matters to no operation on it. */
export interface VectorType extends Qualifiers {
  readonly kind: 'vector';
  readonly element: IntegerType | FloatType;
  readonly count: number;
  readonly size: number;
}

export type ScalarType = IntegerType | FloatType | PointerType;
export type Type = ScalarType | VectorType | ArrayType | RecordType | FunctionType | OpaqueType | VoidType;

export const isScalar = (type: Type): type is ScalarType =>
  type.kind === 'integer' || type.kind === 'float' || type.kind === 'pointer';

export const vectorOf = (element: VectorType['element'], count: number): VectorType => ({
  kind: 'vector',
  element,
  count,
  size: element.size * count,
});

export const isSigned = (type: Type): boolean => type.kind === 'integer' && type.isSigned;

/** Of a complete type of constant size. As in GNU C, `void` and functions have the size 1. */
export function sizeOf(type: Type): number {
  if (type.kind === 'array') return (type.length ?? 0) * sizeOf(type.element);
  if (type.kind === 'record') return type.layout.size;
  return type.kind === 'void' || type.kind === 'function' ? 1 : type.size;
}

export function alignmentOf(type: Type): number {
  if (type.alignment !== undefined) return type.alignment;
  if (type.kind === 'array') return alignmentOf(type.element);
  return type.kind === 'record' ? type.layout.alignment : sizeOf(type);
}

/** The least and the greatest value. */
export function rangeOf({ name, size, isSigned }: IntegerType): readonly [bigint, bigint] {
  const count = name === '_Bool' ? 2n : 1n << BigInt(size * 8);
  return isSigned ? [-count / 2n, count / 2n - 1n] : [0n, count - 1n];
}

/** The hidden locals that hold its lengths. */
export function lengthsIn(type: Type): Variable[] {
  if (type.kind === 'pointer') return lengthsIn(type.target);
  if (type.kind !== 'array') return [];
  return [...(type.lengthVariable ? [type.lengthVariable] : []), ...lengthsIn(type.element)];
}
