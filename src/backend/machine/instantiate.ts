// Fills operands into a pattern of the description.
import { rtl } from '../../rtl/make';
import { contains } from '../../rtl/query';
import { isRtlVector } from '../../runtime/match';
import type { Rtl, RtlField } from '../../runtime/rtl';
import type { InlineAsm } from '../ir/insn';
import { constant, set } from '../ir/values';

export const asOnePattern = (parts: readonly Rtl[]): Rtl =>
  parts.length === 1 ? parts[0] : rtl('parallel', 'VOID', parts);

type Operands = readonly (Rtl | undefined)[];
type Builder = (operands: Operands) => Rtl;

const builders = new WeakMap<Rtl, Builder>();

/** A `match_scratch` without an operand becomes a new `scratch`. Parts that hold no operand are shared. */
export function instantiate(pattern: Rtl, operands: Operands): Rtl {
  let build = builders.get(pattern);
  if (!build) builders.set(pattern, (build = builderOf(pattern)));
  return build(operands);
}

function builderOf(pattern: Rtl): Builder {
  const { code, mode, fields } = pattern;
  const number = fields[0] as number;
  if (code === 'match_scratch') return (operands) => operands[number] ?? rtl('scratch', mode);
  if (code === 'match_operator' || code === 'match_op_dup') {
    const parts = (fields.at(-1) as readonly Rtl[]).map(builderOf);
    return (operands) => {
      const operator = operands[number]!;
      return {
        code: operator.code,
        mode: mode === 'VOID' ? operator.mode : mode,
        fields: parts.map((part) => part(operands)),
      };
    };
  }
  if (code.startsWith('match_')) return (operands) => operands[number] ?? rtl('nil', 'VOID');

  const parts = fields.map((field): ((operands: Operands) => RtlField) => {
    if (typeof field !== 'object') return () => field;
    if (!isRtlVector(field)) return builderOf(field);
    const elements = field.map(builderOf);
    return (operands) => elements.map((element) => element(operands));
  });
  const build: Builder = (operands) => ({ code, mode, fields: parts.map((part) => part(operands)) });
  if (contains(pattern, (part) => part.code.startsWith('match_') || part.code === 'scratch')) return build;
  const shared = code === 'const_int' ? constant(fields[0] as bigint) : build([]);
  return () => shared;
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
