// The C of a description, as far as a compiler without a C compiler can carry it out.
import { isRtlValue } from '../../conditions/values';
import type { Rtl } from '../../runtime/rtl';
import { quote } from '../../source/wording';
import type { CompilerC, Patterns } from '../../target/patterns';
import { UsageError } from '../../target/usage-error';
import type { RtlFunction } from '../ir/function';
import { alignmentIn, constant, highPart, isLocal, lowPart } from '../ir/values';

/** What that C can ask about the compiler. */
export interface CompilerState {
  func: RtlFunction | undefined;
  isAllocated: boolean;
}

export const compilerC = (state: CompilerState): CompilerC => ({
  defines: {
    reload_completed: '!can_create_pseudo_p ()',
    reload_in_progress: '0',
    lra_in_progress: '0',
    STRICT_ALIGNMENT: '0',
  },
  functions: {
    can_create_pseudo_p: () => !state.isAllocated,
    SYMBOL_REF_LOCAL_P: (value) => isRtlValue(value) && isLocal(value),
    MEM_ALIGN: (value) => (isRtlValue(value) ? BigInt(8 * alignmentIn(value)) : undefined),
    gen_reg_rtx: (mode) => (typeof mode === 'string' && !state.isAllocated ? state.func?.newPseudo(mode) : undefined),
    gen_lowpart: (mode, value) => (typeof mode === 'string' && isRtlValue(value) ? lowPart(value, mode) : undefined),
    gen_highpart_mode: (mode, whole, value) =>
      typeof mode === 'string' && typeof whole === 'string' && isRtlValue(value)
        ? highPart(value, mode, whole)
        : undefined,
    gen_int_mode: (value, mode) =>
      typeof value === 'bigint' && typeof mode === 'string' ? constant(value, mode) : undefined,
  },
});

/** With no operand, it fails if the expression holds. */
interface Step {
  readonly operand: number | undefined;
  readonly expression: string;
}

const parsed = new Map<string, readonly Step[]>();

function stepsOf(preparation: string): readonly Step[] {
  const body = preparation.replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, '').replace(/^\s*\{(.*)\}\s*$/s, '$1');
  const statements = body.split(';').map((statement) => statement.trim());
  return statements.filter(Boolean).map((statement) => {
    const [, operand, value] = /^operands\s*\[(\d+)\]\s*=(?!=)(.*)$/s.exec(statement) ?? [];
    const expression = value ?? /^if\s*(\(.*\))\s*FAIL$/s.exec(statement)?.[1];
    if (expression !== undefined) return { operand: value === undefined ? undefined : Number(operand), expression };
    throw new UsageError(
      `the description has the C statement ${quote(statement)}; only 'operands[N] = ...;' and 'if (...) FAIL;' can be carried out`,
    );
  });
}

/** Changes the operands as an expander or a split says. False if it fails. */
export function prepare(patterns: Patterns, preparation: string, operands: Rtl[]): boolean {
  if (preparation === '') return true;
  if (!parsed.has(preparation)) parsed.set(preparation, stepsOf(preparation));
  for (const { operand, expression } of parsed.get(preparation)!) {
    const value = patterns.evaluate(expression, operands);
    if (operand !== undefined && isRtlValue(value)) operands[operand] = value;
    else if (operand !== undefined || typeof value !== 'bigint')
      throw new UsageError(
        `the description has the C expression ${quote(expression.trim())}, which has no known value`,
      );
    else if (value !== 0n) return false;
  }
  return true;
}
