// From RTL to an insn of the description: recog, with predicates, conditions, addresses and constraints.
import { rtl } from '../../rtl/make';
import { contains, elementsOf, nodesOf, operandOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { Patterns } from '../../target/patterns';
import type { Recognized, Target } from '../../target/target';
import { partsOf } from '../ir/effects';
import type { Insn } from '../ir/insn';
import { isFrameAddress, isFrameBase, isLocal, isSymbolic, valueOf } from '../ir/values';
import type { Constraints, OperandConstraint } from './constraints';
import { instantiate } from './instantiate';
import type { CompilerState } from './preparation';
import { Shapes } from './shapes';

type AddressTest = (mode: string, address: Rtl) => boolean;

const isAddable = (part: Rtl): boolean =>
  part.code === 'clobber' && ['reg', 'match_scratch'].includes(operandOf(part, 0).code);

/** The codes of a `set`'s destination and source, by which its clobbers are looked up. */
const headOf = (set: Rtl): string => (set.code === 'set' ? operandOf(set, 1).code : set.code);

/** What the shape of a pattern leaves open. */
const VARYING_CODES = ['const_int', 'symbol_ref', 'label_ref', 'mem'];

/** An insn that patterns of one shape may be. */
interface Candidate {
  readonly code: number;
  /** Where each operand is among the parts of the pattern. */
  readonly positions: readonly number[];
  /** The operands whose predicates and constraints must still be asked. */
  readonly varying: readonly number[];
  readonly alternatives: readonly number[];
  readonly condition: string;
}

export class Selector {
  /** Before allocation, and after. */
  private readonly shapes: readonly Shapes<readonly Candidate[]>[];
  private readonly constraintsByCode: (readonly OperandConstraint[] | undefined)[] = [];
  /** The lists of clobbers that follow a first part, by its head. */
  private clobbers: Map<string, Map<string, readonly Rtl[]>> | undefined;

  constructor(
    private readonly target: Target,
    private readonly patterns: Patterns,
    private readonly constraints: Constraints,
    private readonly state: CompilerState,
    private readonly isValidAddress: AddressTest,
  ) {
    const written = target.insns.flatMap((_, code) => target.patternOf(code) ?? []);
    const literals = written.flatMap((pattern) =>
      nodesOf(pattern, ({ code }) => code === 'const_int').map((one) => valueOf(one)!),
    );
    this.shapes = [new Shapes(literals), new Shapes(literals)];
  }

  constraintsOf(code: number): readonly OperandConstraint[] {
    return (this.constraintsByCode[code] ??= this.target.insns[code].operands.map(({ constraint }) =>
      this.constraints.of(constraint),
    ));
  }

  /** The first insn that takes the pattern as it is, in some alternative that needs no operand reloaded. */
  select(pattern: Rtl): Recognized | undefined {
    const shapes = this.shapes[Number(this.state.isAllocated)];
    const shape = shapes.of(pattern);
    for (const { code, positions, varying, alternatives, condition } of (shape.known ??= this.candidatesFor(
      pattern,
      shapes,
    ))) {
      const operands = positions.map((position) => shapes.parts[position]);
      const wanted = this.target.insns[code].operands;
      if (!varying.every((at) => this.meetsPredicate(wanted[at].predicate, operands[at], wanted[at].mode))) continue;
      if (!this.patterns.holds(condition, operands)) continue;
      for (const alternative of alternatives) {
        const insn = { code, operands, alternative };
        if (varying.every((at) => this.meetsConstraint(insn, at)) && this.patterns.isEnabled(insn)) return insn;
      }
    }
    return undefined;
  }

  /** Asks the decision tree, and settles all that is the same for every pattern of this shape. */
  private candidatesFor(pattern: Rtl, { parts }: Shapes<unknown>): Candidate[] {
    if (hasStrayAddress(pattern)) return [];
    return this.patterns.matches(pattern).flatMap(({ code, operands }): Candidate[] => {
      const { operands: wanted, alternatives: count } = this.target.insns[code];
      const indexes = wanted.map((_, at) => at);
      const varies = (at: number): boolean => contains(operands[at], ({ code }) => VARYING_CODES.includes(code));
      const [varying, fixed] = [indexes.filter(varies), indexes.filter((at) => !varies(at))];
      if (!fixed.every((at) => this.meetsPredicate(wanted[at].predicate, operands[at], wanted[at].mode))) return [];
      const alternatives = Array.from({ length: Math.max(count, 1) }, (_, alternative) => alternative).filter(
        (alternative) => fixed.every((at) => this.meetsConstraint({ code, operands, alternative }, at)),
      );
      const { condition } = this.patterns.definitionOf(code);
      const positions = indexes.map((at) => parts.indexOf(operands[at]));
      return alternatives.length > 0 ? [{ code, positions, varying, alternatives, condition }] : [];
    });
  }

  /** Whether the pattern is that of its code, with these operands, and they meet its alternative. */
  accepts(insn: Insn): boolean {
    const operands: Rtl[] = [];
    return (
      this.patterns.hasShape(this.target.patternOf(insn.code)!, insn.pattern, operands) &&
      this.meetsPredicatesAndCondition(insn.code, operands) &&
      this.meetsConstraints({ code: insn.code, operands, alternative: insn.alternative })
    );
  }

  private meetsPredicatesAndCondition(code: number, operands: readonly Rtl[]): boolean {
    return (
      this.target.insns[code].operands.every(({ predicate, mode }, at) =>
        this.meetsPredicate(predicate, operands[at], mode),
      ) && this.patterns.holds(this.patterns.definitionOf(code).condition, operands)
    );
  }

  meetsPredicate(predicate: string, operand: Rtl, mode: string): boolean {
    if (isFrameBase(operand) || !this.patterns.meetsPredicate(predicate, operand, mode)) return false;
    return operand.code !== 'mem' || predicate === '' || this.isValidAddress(operand.mode, operandOf(operand, 0));
  }

  meetsConstraints(insn: Recognized): boolean {
    return insn.operands.every((_, at) => this.meetsConstraint(insn, at)) && this.patterns.isEnabled(insn);
  }

  private meetsConstraint({ code, operands, alternative }: Recognized, at: number): boolean {
    const { choices } = this.constraintsOf(code)[at];
    return choices.length === 0 || this.constraints.allows(choices[alternative], operands[at], operands);
  }

  /** The pattern with each list of clobbers that some insn has after a part like it. */
  withClobbers(pattern: Rtl): Rtl[] {
    const byHead = (this.clobbers ??= this.findClobbers());
    const lists = [byHead.get(headOf(pattern)), byHead.get('')].flatMap((some) => [...(some?.values() ?? [])]);
    return lists.map((list) => rtl('parallel', 'VOID', [pattern, ...list.map((part) => instantiate(part, []))]));
  }

  private findClobbers(): Map<string, Map<string, readonly Rtl[]>> {
    const byHead = new Map<string, Map<string, readonly Rtl[]>>();
    this.target.insns.forEach((_, code) => {
      const pattern = this.target.patternOf(code);
      const [first, ...rest] = pattern?.code === 'parallel' ? elementsOf(pattern) : [];
      if (rest.length === 0 || !rest.every(isAddable)) return;
      const head = headOf(first).startsWith('match_') ? '' : headOf(first);
      const key = rest
        .map((part) => operandOf(part, 0))
        .map(({ code, mode, fields }) => [mode, code === 'reg' && (fields[0] as number)])
        .join();
      byHead.set(head, (byHead.get(head) ?? new Map<string, readonly Rtl[]>()).set(key, rest));
    });
    return byHead;
  }
}

/** A frame base outside a `mem`, or memory at a symbol whose distance is not known when linking. */
function hasStrayAddress(pattern: Rtl): boolean {
  const isStray = (value: Rtl): boolean => {
    if (value.code === 'call') return contains(value, isFrameBase);
    if (value.code === 'reg') return isFrameBase(value);
    if (value.code === 'mem') {
      const address = operandOf(value, 0);
      if (isFrameAddress(address)) return false;
      if (isSymbolic(address)) return !isLocal(address);
    }
    return value.fields.some(
      (field) => typeof field === 'object' && ('code' in field ? isStray(field) : field.some(isStray)),
    );
  };
  return partsOf(pattern).some(isStray);
}
