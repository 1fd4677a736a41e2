// From RTL to an insn of the description: recog, with predicates, conditions, addresses and constraints.
import { rtl } from '../../rtl/make';
import { contains, elementsOf, operandOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { Patterns } from '../../target/patterns';
import type { Recognized, Target } from '../../target/target';
import { partsOf } from '../ir/effects';
import type { Insn } from '../ir/insn';
import { isFrameAddress, isFrameBase, isLocal, isSymbolic } from '../ir/values';
import type { Constraints, OperandConstraint } from './constraints';
import { instantiate } from './instantiate';

export type AddressTest = (mode: string, address: Rtl) => boolean;

const isAddable = (part: Rtl): boolean =>
  part.code === 'clobber' && ['reg', 'match_scratch'].includes(operandOf(part, 0).code);

/** The codes of a `set`'s destination and source, by which its clobbers are looked up. */
const headOf = (set: Rtl): string => (set.code === 'set' ? operandOf(set, 1).code : set.code);

export class Selector {
  private readonly constraintsByCode: (readonly OperandConstraint[] | undefined)[] = [];
  /** The lists of clobbers that follow a first part, by its head. */
  private clobbers: Map<string, Map<string, readonly Rtl[]>> | undefined;

  constructor(
    private readonly target: Target,
    private readonly patterns: Patterns,
    private readonly constraints: Constraints,
    private readonly isValidAddress: AddressTest,
  ) {}

  constraintsOf(code: number): readonly OperandConstraint[] {
    return (this.constraintsByCode[code] ??= this.target.insns[code].operands.map(({ constraint }) =>
      this.constraints.of(constraint),
    ));
  }

  /** The first insn that takes the pattern as it is, in some alternative that needs no operand reloaded. */
  select(pattern: Rtl): Recognized | undefined {
    const matches = this.patterns.matches(pattern);
    if (matches.length === 0 || hasStrayAddress(pattern)) return undefined;
    for (const { code, operands } of matches) {
      const { alternatives } = this.target.insns[code];
      const isMet = this.meetsPredicatesAndCondition(code, operands);
      for (let alternative = 0; isMet && alternative < Math.max(alternatives, 1); alternative++) {
        const insn = { code, operands, alternative };
        if (this.meetsConstraints(insn)) return insn;
      }
    }
    return undefined;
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
    const { code, operands, alternative } = insn;
    return (
      this.constraintsOf(code).every(
        ({ choices }, index) =>
          choices.length === 0 || this.constraints.allows(choices[alternative], operands[index], operands),
      ) && this.patterns.isEnabled(insn)
    );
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
