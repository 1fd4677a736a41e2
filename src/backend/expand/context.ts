// What the parts of the expander share. C's expressions, tests and statements contain each other, and so do these.
import type { Expression, Statement } from '../../c/tree';
import type { Rtl } from '../../runtime/rtl';
import type { Emitter } from '../emit/emitter';
import type { Block } from '../ir/insn';
import type { Goal } from '../options';
import type { DynamicStack } from './dynamic-stack';
import type { Storage } from './storage';
import type { Symbols } from './symbols';

export interface Context {
  readonly emitter: Emitter;
  readonly symbols: Symbols;
  readonly storage: Storage;
  readonly stack: DynamicStack;
  readonly goal: Goal;
  /** Gives what the place of the innermost assignment holds. */
  oldValue: (() => Rtl) | undefined;

  /** Of a scalar: a register or a `const_int`. */
  value(expression: Expression): Rtl;
  /** Only for its effects. */
  evaluate(expression: Expression): void;
  /** `probability` is that of `yes`. */
  branchOn(test: Expression, yes: Block, no: Block, probability?: number): void;
  statement(statement: Statement): void;
}
