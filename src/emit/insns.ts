import { perText } from '../rtl/memo';
import type { Output } from '../rtl/templates';
import type { OperandData } from '../tables/insns/operands';
import type { InsnData } from '../tables/insns/table';
import { digest } from './digest';
import { literal, printing, renderBytes } from './render';

interface Run {
  readonly name: string;
  readonly rows: string;
}

/** No line holds an index or an offset, so a new pattern adds its own lines and changes no others. */
export function insnsModule(insns: readonly InsnData[]): Buffer {
  const runs = new RunNamer();
  let lastOutput: Output | undefined;
  let outputText = '';
  for (const { operands } of insns) runs.nameOf(operands);
  const rows = printing(insns, ({ name, operands, generatorArgs, dups, alternatives, output }) => {
    if (output !== lastOutput) outputText = outputArgument((lastOutput = output));
    return `${literal(name)}, ${runs.nameOf(operands)}, ${generatorArgs}, ${dups}, ${alternatives}${outputText}`;
  });
  return renderBytes('insns.ts', { insns: rows, runs: runs.sorted() });
}

function outputArgument(output: Output): string {
  if (output.kind === 'none') return '';
  return `, ${literal(output.kind === 'code' ? null : output.kind === 'single' ? output.template : output.templates)}`;
}

const prefixOf = perText((mode) => `${/^[a-z]\w{0,11}$/i.test(mode) ? mode : 'other'}_`);

class RunNamer {
  private readonly names = new Map<readonly OperandData[], string>();
  private readonly rowsByName = new Map<string, string>();
  private readonly operandRows = new Map<OperandData, string>();

  nameOf(operands: readonly OperandData[]): string {
    let name = this.names.get(operands);
    if (name !== undefined) return name;
    const rows = operands.map((operand) => this.rowOf(operand)).join(', ');
    let modes = '';
    for (let index = 0; index < 3 && index < operands.length; index++) modes += prefixOf(operands[index].mode);
    name = operands.length === 0 ? 'none' : modes + digest(rows);
    while ((this.rowsByName.get(name) ?? rows) !== rows) name += '_';
    this.rowsByName.set(name, rows);
    this.names.set(operands, name);
    return name;
  }

  sorted(): Run[] {
    return [...this.rowsByName.keys()].sort().map((name) => ({ name, rows: this.rowsByName.get(name)! }));
  }

  private rowOf(operand: OperandData): string {
    let row = this.operandRows.get(operand);
    if (row === undefined) {
      const { mode, predicate, constraint, allowsMem, strictLow, eliminable } = operand;
      const flags = (allowsMem ? 'm' : '') + (strictLow ? 's' : '') + (eliminable ? '' : 'f');
      this.operandRows.set(operand, (row = literal([mode, predicate, constraint, ...(flags ? [flags] : [])])));
    }
    return row;
  }
}
