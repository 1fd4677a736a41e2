// The typed tree: C with every name resolved and every conversion written out. All of it can be compiled.
import type { Located, Span } from '../source/file';
import type { FunctionType, Type, Variable } from './types';

export type { Variable };

/** A function or an object of static duration: also a static local, a string and a compound literal. */
export interface Global {
  readonly kind: 'global';
  /** The assembler's name, unique in the unit. It has only letters, digits, `_`, `$`, `.` and non-ASCII letters. */
  name: string;
  type: Type;
  readonly span: Span;
  alignment: number;
  linkage: 'internal' | 'external' | 'weak';
  /** Whether this unit holds its body or its data. */
  isDefined: boolean;
  isNoReturn: boolean;
}

export interface Label {
  /** Empty for that of a case. */
  readonly name: string;
  isAddressTaken: boolean;
}

interface Typed {
  readonly type: Type;
  readonly span: Span;
}

/** Names an object. As an operand, one of scalar type is read; one of array type has been decayed before. */
export type Place = Typed &
  (
    | { readonly kind: 'variable'; readonly variable: Variable | Global }
    | { readonly kind: 'dereference'; readonly pointer: Expression }
    /** The object is any expression of record type. */
    | { readonly kind: 'member'; readonly object: Expression; readonly name: string; readonly offset: number }
  );

/** Signed or not by the type. But for a shift's count, which has any integer type, both operands have the result's. */
export type Arithmetic = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>';
export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';

interface Binary<Kind, Operator> {
  readonly kind: Kind;
  readonly operator: Operator;
  readonly left: Expression;
  readonly right: Expression;
}

/** A test is any scalar, true if it is not zero. No operation is done in a type narrower than `int`. */
export type Expression =
  | Place
  | (Typed &
      /** Of integer or pointer type, and within its range. */
      (
        | { readonly kind: 'integer'; readonly value: bigint }
        /** By its IEEE 754 encoding, which keeps the sign and payload of a NaN. */
        | { readonly kind: 'float'; readonly bits: bigint }
        | { readonly kind: 'address'; readonly place: Place }
        | { readonly kind: 'label address'; readonly label: Label }
        /** Between scalars, between vectors of one size, or to `void`. That to `_Bool` converts a comparison with zero. */
        | { readonly kind: 'convert'; readonly operand: Expression }
        /** `abs` clears the sign of a float. */
        | { readonly kind: 'unary'; readonly operator: '-' | '~' | '!' | 'abs'; readonly operand: Expression }
        | Binary<'arithmetic', Arithmetic>
        /** Both operands have one scalar type. */
        | Binary<'compare', Comparison>
        | Binary<'logical', '&&' | '||'>
        /** `pointer + index * scale`, where the last two are integers as wide as a pointer. */
        | {
            readonly kind: 'offset';
            readonly pointer: Expression;
            readonly index: Expression;
            readonly scale: Expression;
          }
        | { readonly kind: 'choice'; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
        /** A comma, a statement expression, or the setting up of a compound literal. */
        | { readonly kind: 'sequence'; readonly first: readonly Statement[]; readonly value: Expression | undefined }
        /** Of a scalar or a record. The place is worked out once, so this also stands for `+=` and `++`. */
        | { readonly kind: 'assign'; readonly place: Place; readonly value: Expression; readonly yieldsOld: boolean }
        /** What the place of the nearest `assign` around it holds. */
        | { readonly kind: 'old value' }
        | Call
        /** Has the value of its operand, which equals `expected` with this probability. */
        | {
            readonly kind: 'expect';
            readonly operand: Expression;
            readonly expected: bigint;
            readonly probability: number;
          }
        | { readonly kind: 'alloca'; readonly size: Expression }
        | { readonly kind: 'unreachable' }
        /** A constant: an `integer` or a `float` for each lane. */
        | { readonly kind: 'vector'; readonly elements: readonly Expression[] }
        | Pattern
      ));

/** Applies a named pattern of the machine's description, such as `addv4si3`. It has no effect but its value. */
export interface Pattern {
  readonly kind: 'pattern';
  readonly name: string;
  /** Its inputs, in the pattern's order. */
  readonly operands: readonly Expression[];
  /** Of `vec_cmp` and `vec_cmpu`. */
  readonly comparison?: Comparison;
}

export interface Call {
  readonly kind: 'call';
  /** A pointer to a function. */
  readonly callee: Expression;
  /** Scalars, converted or promoted. The result is a scalar or `void`. */
  readonly arguments: readonly Expression[];
  /** How many come before the `...`; all of them if there is none. */
  readonly namedCount: number;
}

/** A scalar, a record, or an array copied from a string, at a byte offset. Later ones override earlier ones. */
export interface Store {
  readonly offset: number;
  readonly value: Expression;
}

export interface Declaration {
  readonly kind: 'declare';
  readonly variable: Variable;
  /** In bytes, for a variable-length array. */
  readonly size?: Expression;
  /** Absent without an initializer. The bytes that these leave out are zero. */
  readonly stores?: readonly Store[];
}

/** Bounds are inclusive, and within the range of the index's type. */
export interface Case {
  readonly low: bigint;
  readonly high: bigint;
  readonly label: Label;
}

export interface Switch {
  readonly kind: 'switch';
  /** Of a promoted integer type. */
  readonly index: Expression;
  /** Ascending and disjoint. Their labels stand in the body, like any other. */
  readonly cases: readonly Case[];
  readonly defaultLabel: Label | undefined;
  readonly body: Statement;
}

export interface Loop {
  readonly kind: 'loop';
  readonly test: Expression | undefined;
  /** False for `do`. */
  readonly testsFirst: boolean;
  readonly step: Expression | undefined;
  readonly body: Statement;
  /** The loop optimizers leave it alone: it is a fallback, a remainder, or their own finished work. */
  readonly isSettled?: boolean;
  /** From the lines of `#pragma machgen` before it. */
  readonly requests?: readonly LoopRequest[];
}

/** Without steps, it asks that the loops keep their order. */
export interface LoopRequest {
  readonly steps: readonly LoopStep[];
  readonly span: Span;
}

/** A loop is named by its counter or by its depth, from 1. Reversal is a scaling, and strip-mining a tiling. */
export type LoopStep = { readonly span: Span } & (
  | { readonly kind: 'interchange'; readonly loop: Located; readonly other: Located }
  | { readonly kind: 'skew'; readonly loop: Located; readonly other: Located; readonly factor: bigint }
  | { readonly kind: 'scale'; readonly loop: Located; readonly factor: bigint }
  | { readonly kind: 'tile'; readonly loop: Located; readonly sizes: readonly bigint[] }
  | { readonly kind: 'matrix'; readonly rows: readonly (readonly bigint[])[] }
);

export interface AsmText {
  readonly text: string;
  readonly span: Span;
}

/** That of an output is a place. Where only memory meets the constraint, a variable in it is marked as address-taken. */
export interface AsmOperand {
  readonly name: AsmText | undefined;
  readonly constraint: AsmText;
  readonly value: Expression;
}

export interface Asm {
  readonly kind: 'asm';
  readonly template: AsmText;
  /** Without a colon, `%` means nothing in the template. */
  readonly isBasic: boolean;
  readonly isVolatile: boolean;
  readonly outputs: readonly AsmOperand[];
  readonly inputs: readonly AsmOperand[];
  readonly clobbers: readonly AsmText[];
  readonly labels: readonly { readonly label: Label; readonly span: Span }[];
}

/** No jump enters the scope of a variable-length array. */
export type Statement = { readonly span: Span } & (
  | { readonly kind: 'block'; readonly statements: readonly Statement[] }
  | { readonly kind: 'expression'; readonly expression: Expression }
  | Declaration
  | { readonly kind: 'if'; readonly test: Expression; readonly yes: Statement; readonly no: Statement | undefined }
  | Loop
  | Switch
  /** Marks the place between two statements, so that a run of cases does not nest. */
  | { readonly kind: 'label'; readonly label: Label }
  | { readonly kind: 'goto'; readonly label: Label }
  | { readonly kind: 'computed goto'; readonly address: Expression }
  | { readonly kind: 'break' | 'continue' }
  /** The value has the function's result type. It may be missing whatever that is. */
  | { readonly kind: 'return'; readonly value: Expression | undefined }
  | Asm
);

export interface FunctionDefinition {
  readonly symbol: Global;
  readonly type: FunctionType;
  /** Scalars, with the types in which they are passed: an old-style definition converts them in its body. */
  readonly parameters: readonly Variable[];
  /** That of `main` ends in `return 0`. */
  readonly body: Statement;
  /** Those whose address is taken, here or in the initializer of a static local. */
  readonly addressedLabels: readonly Label[];
  /** It calls `setjmp` or the like, so no variable may live in a register. */
  readonly callsReturnsTwice: boolean;
  readonly span: Span;
}

/** In order of offset, without overlap. Numbers are little-endian, and the bytes between items are zero. */
export type DataItem = { readonly offset: number } & (
  | { readonly kind: 'bytes'; readonly bytes: Uint8Array }
  | { readonly kind: 'address'; readonly of: Global | Label; readonly addend: bigint }
  | { readonly kind: 'difference'; readonly size: number; readonly of: Label; readonly from: Label }
);

export interface DataDefinition {
  readonly symbol: Global;
  /** More than its type's, if a flexible array member is initialized. */
  readonly size: number;
  readonly isReadOnly: boolean;
  readonly items: readonly DataItem[];
}

/** Holds only what is visible outside it, marked `used`, or reached from those. */
export interface Unit {
  readonly functions: readonly FunctionDefinition[];
  readonly data: readonly DataDefinition[];
  /** Those of `asm` outside functions. */
  readonly assembly: readonly AsmText[];
}
