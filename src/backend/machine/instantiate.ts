// Fills operands into a pattern of the description.
import { rtl } from '../../rtl/make';
import { isRtlVector } from '../../runtime/match';
import type { Rtl } from '../../runtime/rtl';
import type { InlineAsm } from '../ir/insn';
import { constant, set } from '../ir/values';

export const asOnePattern = (parts: readonly Rtl[]): Rtl =>
  parts.length === 1 ? parts[0] : rtl('parallel', 'VOID', parts);

/** A `match_scratch` without an operand becomes a new `scratch`. */
export function instantiate(pattern: Rtl, operands: readonly (Rtl | undefined)[]): Rtl {
  const { code, mode, fields } = pattern;
  switch (code) {
    case 'match_operand':
    case 'match_dup':
    case 'match_parallel':
    case 'match_par_dup':
      return operands[fields[0] as number] ?? rtl('nil', 'VOID');
    case 'match_scratch':
      return operands[fields[0] as number] ?? rtl('scratch', mode);
    case 'match_operator':
    case 'match_op_dup': {
      const operator = operands[fields[0] as number]!;
      const parts = (fields.at(-1) as readonly Rtl[]).map((part) => instantiate(part, operands));
      return { code: operator.code, mode: mode === 'VOID' ? operator.mode : mode, fields: parts };
    }
    case 'const_int':
      return constant(fields[0] as bigint);
    case 'reg':
    case 'pc':
      return pattern;
    default:
      return {
        code,
        mode,
        fields: fields.map((field) => {
          if (typeof field !== 'object') return field;
          return isRtlVector(field) ? field.map((one) => instantiate(one, operands)) : instantiate(field, operands);
        }),
      };
  }
}

/** Sets each output to an `asm_operands`, uses each input, and has the clobbers. */
export function asmPattern({ outputCount, clobbers }: InlineAsm, operands: readonly Rtl[]): Rtl {
  return rtl('parallel', 'VOID', [
    ...operands.map((operand, index) =>
      index < outputCount ? set(operand, rtl('asm_operands', operand.mode)) : rtl('use', 'VOID', operand),
    ),
    ...clobbers.map((clobbered) => rtl('clobber', 'VOID', clobbered)),
  ]);
}
