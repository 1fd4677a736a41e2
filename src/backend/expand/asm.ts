// An asm statement, as an insn.
import type { Asm, Expression, Label, Place } from '../../c/tree';
import type { Type } from '../../c/types';
import type { Rtl } from '../../runtime/rtl';
import type { Span } from '../../source/file';
import { Fault } from '../../source/reporter';
import type { Emitter } from '../emit/emitter';
import type { Block } from '../ir/insn';

/** What an asm needs of the function around it. */
export interface AsmContext {
  readonly emitter: Emitter;
  /** A register or a `const_int`. */
  valueOf(expression: Expression): Rtl;
  /** A `const_int` or a symbolic constant. It emits nothing. */
  constantOf(expression: Expression): Rtl | undefined;
  /** The `mem` of a place that is in memory, whose address need not be valid. That of an aggregate has mode `BLK`. */
  memoryOf(expression: Expression): Rtl | undefined;
  /** Works the place out now, and stores later. */
  assignerOf(place: Place): (value: Rtl) => void;
  readerAndAssignerOf(place: Place): { value: Rtl; assign(value: Rtl): void };
  modeOf(type: Type): string;
  blockOf(label: Label): Block;
}

export function expandAsm(_context: AsmContext, statement: Asm & { span: Span }): void {
  throw new Fault(statement.span, 'an asm statement cannot be compiled');
}
