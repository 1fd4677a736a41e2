import type { Description } from '../../description/description';
import { LIMITS } from '../../description/limits';
import { constraintField, isDup, isOperand, type Insn } from '../../description/patterns/model';
import { locatedAt, numberAt, spanOfField, textAt, walk, type Rtx } from '../../rtl/rtx';
import { note } from '../../source/reporter';
import { count, quote } from '../../source/wording';
import { ConstraintReader, type ConstraintString } from './constraint-strings';

export interface OperandData {
  /** Empty for none. */
  readonly predicate: string;
  readonly constraint: string;
  readonly mode: string;
  readonly strictLow: boolean;
  readonly eliminable: boolean;
  readonly allowsMem: boolean;
}

export interface OperandFacts {
  /** Insns with equal operands get the same array. */
  readonly operands: readonly OperandData[];
  readonly generatorArgs: number;
  readonly dups: number;
  readonly alternatives: number;
}

/** An expander or a peephole may skip a number. */
const SKIPPED: OperandData = {
  predicate: '',
  constraint: '',
  mode: 'VOID',
  strictLow: false,
  eliminable: false,
  allowsMem: false,
};

/** A trie over operands, in which equal runs meet. */
interface RunNode {
  run?: readonly OperandData[];
  readonly longer: Map<OperandData, RunNode>;
}

export class OperandScanner {
  private readonly constraints: ConstraintReader;
  private readonly known = new Map<string, OperandData>();
  private readonly runs: RunNode = { longer: new Map() };

  constructor(private readonly description: Description) {
    this.constraints = new ConstraintReader(description.constraints);
  }

  scan(insn: Insn): OperandFacts {
    const { reporter } = insn;
    const errorsBefore = reporter.errorCount;
    const nodes: (Rtx | undefined)[] = [];
    const strictLow: boolean[] = [];
    let dups = 0;
    const visit = (node: Rtx, parent: Rtx | undefined): void => {
      if (isDup(node)) dups++;
      if (!isOperand(node)) return;
      const number = numberAt(node, 0);
      const first = nodes[number];
      if (number < 0 || number >= LIMITS.operands) {
        reporter.error(
          spanOfField(node, 0),
          `operand number ${number} is outside the range from 0 to ${LIMITS.operands - 1}`,
        );
      } else if (first) {
        const message = `operand ${number} appears twice; use match_dup to repeat it`;
        reporter.error(spanOfField(node, 0), message, note(spanOfField(first, 0), 'it first appears here'));
      } else {
        nodes[number] = node;
        strictLow[number] = node.code === 'match_operand' && parent?.code === 'strict_low_part';
      }
    };
    for (const element of insn.pattern) walk(element, visit);
    if (insn.kind === 'insn' && reporter.errorCount === errorsBefore) checkForGaps(insn, nodes);

    const constraints = Array.from(nodes, (node) => node && this.constraintOf(node, insn));
    const operands = Array.from(nodes, (node, number) =>
      node ? this.share(node, constraints[number]?.text ?? '', strictLow[number]) : SKIPPED,
    );
    const isPeephole = insn.kind === 'peephole';
    return {
      operands: this.shareRun(operands),
      generatorArgs: isPeephole ? 0 : nodes.findLastIndex((node) => node && node.code !== 'match_scratch') + 1,
      dups: isPeephole ? 0 : dups,
      alternatives: commonAlternatives(insn, nodes, constraints),
    };
  }

  private constraintOf(node: Rtx, { reporter }: Insn): ConstraintString | undefined {
    const field = constraintField(node);
    if (field === undefined) return undefined;
    const predicate = predicateOf(node);
    const mayBeMemory = predicate === '' || this.description.predicates.mayAccept(predicate, 'mem');
    return this.constraints.read(locatedAt(node, field), mayBeMemory, reporter);
  }

  private share(node: Rtx, constraint: string, strictLow: boolean): OperandData {
    const predicate = predicateOf(node);
    const eliminable = node.code === 'match_operand';
    const key = `${constraint} ${node.mode} ${strictLow} ${eliminable} ${predicate}`;
    let operand = this.known.get(key);
    if (!operand) {
      const allowsMem = this.description.predicates.mayAccept(predicate, 'mem');
      this.known.set(key, (operand = { predicate, constraint, mode: node.mode, strictLow, eliminable, allowsMem }));
    }
    return operand;
  }

  private shareRun(operands: readonly OperandData[]): readonly OperandData[] {
    let node = this.runs;
    for (const operand of operands) {
      let longer = node.longer.get(operand);
      if (!longer) node.longer.set(operand, (longer = { longer: new Map() }));
      node = longer;
    }
    return (node.run ??= operands);
  }
}

const predicateOf = (node: Rtx): string => (node.code === 'match_scratch' ? 'scratch_operand' : textAt(node, 1));

function checkForGaps({ reporter }: Insn, nodes: readonly (Rtx | undefined)[]): void {
  const gap = nodes.findIndex((node) => !node);
  if (gap < 0) return;
  const following = nodes.slice(gap).find((node) => node)!;
  const message = `operand ${gap} is missing: this is operand ${numberAt(following, 0)}, and an insn's operands have no gaps`;
  reporter.error(spanOfField(following, 0), message);
}

function commonAlternatives(
  { reporter }: Insn,
  nodes: readonly (Rtx | undefined)[],
  constraints: readonly (ConstraintString | undefined)[],
): number {
  const first = constraints.findIndex((constraint) => constraint?.alternatives);
  if (first < 0) return 0;
  const expected = constraints[first]!.alternatives;
  const place = (number: number): Rtx['place'] => spanOfField(nodes[number]!, constraintField(nodes[number]!)!);
  constraints.forEach((constraint, number) => {
    if (constraint?.alternatives && constraint.alternatives !== expected) {
      const message = `operand ${number} has ${count(constraint.alternatives, 'alternative')}, but operand ${first} has ${expected}`;
      reporter.error(
        place(number),
        message,
        note(place(first), `operand ${first} has the constraint ${quote(constraints[first]!.text)}`),
      );
    }
  });
  return expected;
}
