import type { Description } from '../../description/description';
import type { Insn } from '../../description/patterns/model';
import type { Output } from '../../rtl/templates';
import { OperandScanner, type OperandFacts } from './operands';
import { outputOf } from './output';

export interface InsnData extends OperandFacts {
  readonly name: string;
  readonly output: Output;
}

const PLACEHOLDER: InsnData = {
  name: '*placeholder_for_nothing',
  operands: [],
  generatorArgs: 0,
  dups: 0,
  alternatives: 0,
  output: { kind: 'none' },
};

/** Indexed by insn code. */
export function buildInsnTable(description: Description): InsnData[] {
  const scanner = new OperandScanner(description);
  const names = nameTheNameless([PLACEHOLDER.name, ...description.insns.map(({ name }) => name)]);
  // The copies of a form often have the same template.
  let last: { insn: Insn; alternatives: number; output: Output } | undefined;
  const rows = description.insns.map((insn, index): InsnData => {
    const { operands, generatorArgs, dups, alternatives } = scanner.scan(insn);
    checkStandardName(insn, operands[0]?.mode);
    const isAsLast =
      insn.kind === last?.insn.kind &&
      insn.body.span === last.insn.body.span &&
      insn.body.text === last.insn.body.text &&
      alternatives === last.alternatives;
    if (!isAsLast) last = { insn, alternatives, output: outputOf(insn, alternatives) };
    return {
      name: names[index + 1],
      operands,
      generatorArgs,
      dups,
      alternatives,
      output: last!.output,
    };
  });
  return [PLACEHOLDER, ...rows];
}

function checkStandardName({ name, span, reporter }: Insn, firstMode = 'VOID'): void {
  if (firstMode === 'VOID' && /^cstore.*4$/.test(name))
    reporter.error(span, 'operand 0 of a cstore pattern needs a mode, which is that of the result');
}

/** Each takes its name from the nearer named neighbour, as `casesi+1` or `jump-2`. */
function nameTheNameless(names: readonly string[]): string[] {
  let [before, after] = [0, 0];
  return names.map((name, code) => {
    if (name !== '') {
      before = code;
      return name;
    }
    while (after < code || names[after] === '') after++;
    const isNearerAfter = after < names.length && code - before > Math.floor((after - before) / 2);
    return isNearerAfter ? `${names[after]}-${after - code}` : `${names[before]}+${code - before}`;
  });
}
