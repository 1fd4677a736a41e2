// The state that all parts of the recursive descent share. They reach each other's rules through `Grammar`.
import type { Span } from '../../source/file';
import { Fault, type Reporter } from '../../source/reporter';
import type { BasicTypes } from '../meaning/basic-types';
import type { WrittenCase } from '../meaning/cases';
import { Symbols } from '../meaning/symbols';
import { Cursor } from '../read/cursor';
import type { Tokens } from '../read/lexer';
import type { Token } from '../read/token';
import type { Expression, Global, Label, Statement, Variable } from '../tree';
import type { Type } from '../types';

export type Binding = { readonly span: Span } & (
  | { readonly kind: 'object'; readonly variable: Variable | Global; readonly isRegister?: boolean }
  | { readonly kind: 'typedef'; readonly type: Type }
  | { readonly kind: 'constant'; readonly value: Expression }
);

export interface Tag {
  readonly keyword: string;
  type: Type;
  span: Span;
  isDefined: boolean;
}

export interface LabelEntry {
  readonly label: Label;
  firstUse?: Span;
  definedAt?: Span;
  barrier?: Barrier;
}

/** Maps are made on demand, since most scopes declare nothing. */
export interface Scope {
  readonly outer: Scope | undefined;
  names?: Map<string, Binding>;
  tags?: Map<string, Tag>;
  /** From `__label__`. */
  labels?: Map<string, LabelEntry>;
}

/** A stretch of tokens that no jump may enter. */
export interface Barrier {
  readonly outer: Barrier | undefined;
  readonly what: string;
  readonly span: Span;
  readonly from: number;
  to: number;
}

export interface SwitchState {
  readonly cases: WrittenCase[];
  readonly barrier: Barrier | undefined;
  fallback?: { readonly label: Label; readonly span: Span };
}

/** Where `break`, `continue` and `case` belong. */
export interface Enclosing {
  readonly mayBreak?: boolean;
  readonly mayContinue?: boolean;
  readonly isLoopControl?: boolean;
  readonly switch?: SwitchState;
}

export interface FunctionState {
  readonly name: string;
  readonly result: Type;
  readonly labels: Map<string, LabelEntry>;
  /** Local ones too. */
  readonly allLabels: LabelEntry[];
  readonly jumps: { readonly to: LabelEntry; readonly position: number; readonly span: Span }[];
  enclosing: Enclosing;
  callsReturnsTwice: boolean;
  /** A statement was skipped after an error, and may have held a label. */
  hasLostText?: boolean;
}

export interface Attributes {
  alignment?: number;
  isPacked?: boolean;
  isTransparent?: boolean;
  mode?: Token;
  vectorSize?: number;
  isNoReturn?: boolean;
  isWeak?: boolean;
  isUsed?: boolean;
  isGnuInline?: boolean;
  isAlwaysInline?: boolean;
  returnsTwice?: boolean;
}

export interface Specifiers {
  readonly type: Type;
  readonly storage: string | undefined;
  readonly attributes: Attributes;
  readonly isInline: boolean;
  readonly threadLocal: Token | undefined;
  /** `__auto_type`: the initializer gives the type, and `type` only its qualifiers. */
  readonly isInferred: boolean;
}

export interface Grammar {
  readonly expression: (parser: Parser) => Expression;
  readonly assignment: (parser: Parser) => Expression;
  readonly conditional: (parser: Parser) => Expression;
  readonly specifiers: (parser: Parser) => Specifiers;
  readonly typeName: (parser: Parser) => Type;
  /** Braces and what they hold, in the scope in hand. */
  readonly blockItems: (parser: Parser) => Statement[];
}

const MAX_NESTING = 300;

export class Parser extends Cursor {
  readonly symbols = new Symbols();
  readonly fileScope: Scope = { outer: undefined };
  readonly packLimits: Tokens['packLimits'];
  readonly loopRequests: Tokens['loopRequests'];
  /** Names that have been reported as unknown. */
  readonly undeclared = new Set<string>();
  scope = this.fileScope;
  barrier: Barrier | undefined;
  function: FunctionState | undefined;
  /** What must run before the construct in hand, such as the saving of array lengths. */
  pending: Statement[] = [];
  isInStaticInitializer = false;
  private nesting = 0;

  constructor(
    { tokens, packLimits, loopRequests }: Tokens,
    readonly types: BasicTypes,
    readonly reporter: Reporter,
    readonly grammar: Grammar,
  ) {
    super(tokens);
    this.packLimits = packLimits;
    this.loopRequests = loopRequests;
  }

  /** Every cycle of the grammar passes through this, which bounds the stack. */
  nested<T>(rule: (parser: Parser) => T): T {
    if (this.nesting >= MAX_NESTING) throw new Fault(this.token, `this is nested more than ${MAX_NESTING} levels deep`);
    this.nesting++;
    try {
      return rule(this);
    } finally {
      this.nesting--;
    }
  }

  inScope<T>(work: () => T, scope: Scope = { outer: this.scope }): T {
    const { scope: before, barrier } = this;
    this.scope = scope;
    try {
      return work();
    } finally {
      this.scope = before;
      for (; this.barrier && this.barrier !== barrier; this.barrier = this.barrier.outer)
        this.barrier.to = this.position;
    }
  }

  /** Makes `statements` the pending ones for a while. */
  collecting<T>(statements: Statement[], work: () => T): T {
    const { pending } = this;
    this.pending = statements;
    try {
      return work();
    } finally {
      this.pending = pending;
    }
  }

  /** It lasts to the end of the scope. */
  raiseBarrier(what: string, span: Span): void {
    this.barrier = { outer: this.barrier, what, span, from: this.position, to: Infinity };
  }

  lookUp(name: string): Binding | undefined {
    for (let scope: Scope | undefined = this.scope; scope; scope = scope.outer) {
      const binding = scope.names?.get(name);
      if (binding) return binding;
    }
    return undefined;
  }

  bind(name: string, binding: Binding, scope = this.scope): void {
    (scope.names ??= new Map()).set(name, binding);
  }

  isTypedef({ kind, text }: Token): boolean {
    return kind === 'name' && this.lookUp(text)?.kind === 'typedef';
  }
}
