import type { Description } from '../../description/description';
import { constraintField, type Insn } from '../../description/patterns/model';
import { locatedAt, spanOfField, textAt, type Rtx } from '../../rtl/rtx';
import { note, type Reporter } from '../../source/reporter';
import { count, quote } from '../../source/wording';
import { ConstraintReader, type ConstraintString } from './constraint-strings';
import { checkForGaps, findOperands, type Found } from './find-operands';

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

/** An operand, kept once however many insns have it. */
interface Known {
  readonly data: OperandData;
  readonly alternatives: number;
  /** Stands for it in the hash of a run. */
  readonly id: number;
}

const KNOWN_SKIPPED: Known = { data: SKIPPED, alternatives: 0, id: 0 };
const NO_CONSTRAINT: ConstraintString = { text: '', alternatives: 0 };

/** The copies of a form are scanned in turn and share most of their nodes, so what the last one had is tried first. */
export class OperandScanner {
  private readonly constraints: ConstraintReader;
  /** By predicate, then constraint, then mode. */
  private readonly known = new Map<string, Map<string, Map<string, Known[]>>>();
  private knownCount = 0;
  private readonly runs = new Map<number, readonly OperandData[]>();
  /** Of the last insn, if it was sound. */
  private last: { insn: Insn; found: Found; known: readonly Known[]; facts: OperandFacts } | undefined;

  constructor(private readonly description: Description) {
    this.constraints = new ConstraintReader(description.constraints);
  }

  scan(insn: Insn): OperandFacts {
    const { last } = this;
    const { reporter, pattern, kind } = insn;
    if (last?.insn.pattern === pattern && last.insn.kind === kind) return last.facts;
    const errorsBefore = reporter.errorCount;
    const found: Found = { nodes: [], strictLow: [], dups: 0 };
    for (let index = 0; index < pattern.length; index++) findOperands(pattern[index], false, found, reporter);
    const { nodes, strictLow } = found;
    if (kind === 'insn' && reporter.errorCount === errorsBefore) checkForGaps(insn, nodes);

    const known: Known[] = [];
    let generatorArgs = 0;
    for (let number = 0; number < nodes.length; number++) {
      const node = nodes[number];
      if (!node) known.push(KNOWN_SKIPPED);
      else if (last?.found.nodes[number] === node && last.known[number].data.strictLow === strictLow[number])
        known.push(last.known[number]);
      else known.push(this.share(node, strictLow[number], reporter));
      if (node && node.code !== 'match_scratch') generatorArgs = number + 1;
    }
    const facts = {
      operands: this.shareRun(known),
      generatorArgs: kind === 'peephole' ? 0 : generatorArgs,
      dups: kind === 'peephole' ? 0 : found.dups,
      alternatives: commonAlternatives(insn, nodes, known),
    };
    this.last = reporter.errorCount === errorsBefore ? { insn, found, known, facts } : undefined;
    return facts;
  }

  private constraintOf(node: Rtx, predicate: string, reporter: Reporter): ConstraintString {
    const field = constraintField(node);
    if (field === undefined) return NO_CONSTRAINT;
    const known = this.constraints.recall(textAt(node, field));
    if (known) return known;
    const mayBeMemory = predicate === '' || this.description.predicates.mayAccept(predicate, 'mem');
    return this.constraints.read(locatedAt(node, field), mayBeMemory, reporter);
  }

  private share(node: Rtx, strictLow: boolean, reporter: Reporter): Known {
    const { code, mode } = node;
    const predicate = code === 'match_scratch' ? 'scratch_operand' : textAt(node, 1);
    const { text: constraint, alternatives } = this.constraintOf(node, predicate, reporter);
    const byMode = innerMap(innerMap(this.known, predicate), constraint);
    let variants = byMode.get(mode);
    if (!variants) byMode.set(mode, (variants = []));
    const eliminable = code === 'match_operand';
    const variant = !eliminable ? 1 : strictLow ? 2 : 0;
    if (variants[variant]) return variants[variant];
    const allowsMem = this.description.predicates.mayAccept(predicate, 'mem');
    const data = { predicate, constraint, mode, strictLow, eliminable, allowsMem };
    return (variants[variant] = { data, alternatives, id: ++this.knownCount });
  }

  /** Runs whose hashes collide take the next free key. */
  private shareRun(known: readonly Known[]): readonly OperandData[] {
    let hash = known.length;
    for (let index = 0; index < known.length; index++)
      hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + known[index].id;
    for (let key = hash & 0xfffffff; ; key++) {
      const run = this.runs.get(key);
      if (!run)
        return this.runs
          .set(
            key,
            known.map(({ data }) => data),
          )
          .get(key)!;
      if (run.length === known.length && run.every((data, index) => data === known[index].data)) return run;
    }
  }
}

function innerMap<T>(outer: Map<string, Map<string, T>>, key: string): Map<string, T> {
  let inner = outer.get(key);
  if (!inner) outer.set(key, (inner = new Map<string, T>()));
  return inner;
}

function commonAlternatives({ reporter }: Insn, nodes: Found['nodes'], known: readonly Known[]): number {
  let first = -1;
  for (let number = 0; number < known.length; number++) {
    const { alternatives } = known[number];
    if (alternatives === 0) continue;
    if (first < 0) first = number;
    if (alternatives === known[first].alternatives) continue;
    reporter.error(
      placeOfConstraint(nodes[number]!),
      `operand ${number} has ${count(alternatives, 'alternative')}, but operand ${first} has ${known[first].alternatives}`,
      note(
        placeOfConstraint(nodes[first]!),
        `operand ${first} has the constraint ${quote(known[first].data.constraint)}`,
      ),
    );
  }
  return first < 0 ? 0 : known[first].alternatives;
}

const placeOfConstraint = (node: Rtx): Rtx['place'] => spanOfField(node, constraintField(node)!);
