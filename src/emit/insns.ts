import type { OperandData } from '../tables/insns/operands';
import type { Output } from '../tables/insns/output';
import type { InsnData } from '../tables/insns/table';
import { digest } from './digest';
import { literal, render } from './render';

interface Run {
  readonly name: string;
  readonly rows: string;
}

/** No line holds an index or an offset, so a new pattern adds its own lines and changes no others. */
export function insnsModule(insns: readonly InsnData[]): string {
  const runs = new RunNamer();
  const rows = insns.map(({ name, operands, generatorArgs, dups, alternatives, output }) => ({
    name: literal(name),
    run: runs.nameOf(operands),
    generatorArgs,
    dups,
    alternatives,
    output: outputArgument(output),
  }));
  return render('insns.ts', { insns: rows, runs: runs.sorted() });
}

function outputArgument(output: Output): string {
  if (output.kind === 'none') return '';
  return `, ${literal(output.kind === 'code' ? null : output.kind === 'single' ? output.template : output.templates)}`;
}

class RunNamer {
  private readonly names = new Map<readonly OperandData[], string>();
  private readonly rowsByName = new Map<string, string>();
  private readonly operandRows = new Map<OperandData, string>();

  nameOf(operands: readonly OperandData[]): string {
    let name = this.names.get(operands);
    if (name !== undefined) return name;
    const rows = operands.map((operand) => this.rowOf(operand)).join(', ');
    const modes = operands.slice(0, 3).map(({ mode }) => (/^[a-z]\w{0,11}$/i.test(mode) ? mode : 'other'));
    name = operands.length === 0 ? 'none' : `${modes.join('_')}_${digest(rows)}`;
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
