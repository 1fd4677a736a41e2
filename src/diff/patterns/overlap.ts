// Whether some RTL may match two patterns. Shapes, modes and the codes that predicates take can rule it out; C cannot.
import { memoized } from '../../common/collections';
import { isOperand } from '../../description/patterns/model';
import { mapFields } from '../../rtl/map';
import { childrenOf, elementsOf, nodesOf, operandOf } from '../../rtl/query';
import { isRtlVector, requiredMode } from '../../runtime/match';
import type { PredicateInfo } from '../../runtime/recog';
import type { Rtl, RtlField } from '../../runtime/rtl';

/** Absent for any. */
type Codes = ReadonlySet<string> | undefined;

/** These can do without a mode, and so fit an operand of any. */
const MODELESS = ['const_int', 'const_wide_int'];

const common = (first: Codes, second: Codes): Codes =>
  first && second ? new Set([...first].filter((code) => second.has(code))) : (first ?? second);
const either = (first: Codes, second: Codes): Codes => first && second && new Set([...first, ...second]);

export class Overlap {
  private readonly special: ReadonlySet<string>;
  private readonly accepted = new Map<string, Codes>();
  private readonly codesOf = memoized((rtl: Rtl) => ({ codes: this.findCodes(rtl) }));

  constructor(
    private readonly predicates: ReadonlyMap<string, PredicateInfo>,
    private readonly nameOfUnspec: (unspec: Rtl) => string,
  ) {
    this.special = new Set([...predicates].flatMap(([name, { isSpecial }]) => (isSpecial ? name : [])));
  }

  /** With each `match_dup` replaced by its operand, as `mayOverlap` wants it. */
  static resolved(pattern: readonly Rtl[]): Rtl[] {
    const operands = new Map(pattern.flatMap((rtl) => nodesOf(rtl, isOperand)).map((node) => [node.fields[0], node]));
    const resolve = (rtl: Rtl): Rtl =>
      rtl.code === 'match_dup'
        ? (operands.get(rtl.fields[0]) ?? rtl)
        : { ...rtl, fields: mapFields(rtl.fields, resolve) };
    return pattern.map(resolve);
  }

  mayOverlap(first: Rtl, second: Rtl, isDestination = false): boolean {
    const [isFirstWild, isSecondWild] = [first.code.startsWith('match_'), second.code.startsWith('match_')];
    if (!isFirstWild && !isSecondWild) return this.areAlike(first, second);
    const codes = common(this.codesOf(first).codes, this.codesOf(second).codes);
    if (codes?.size === 0) return false;
    // A predicate for memory takes a `subreg` too, but not one of a register.
    const [isFirstMemory, isSecondMemory] = [first, second].map((rtl) => this.codesOf(rtl).codes?.has('mem'));
    if (isFirstWild && isSecondWild && codes?.size === 1 && codes.has('subreg') && isFirstMemory !== isSecondMemory)
      return false;
    const [one, other] = [first, second].map((rtl) => this.modeOf(rtl));
    const mayLackMode = !isDestination && MODELESS.some((code) => codes?.has(code) ?? true);
    if (one !== other && one !== 'VOID' && other !== 'VOID' && !mayLackMode) return false;
    return this.mayStartAlike(partsOf(first), partsOf(second));
  }

  /** What the first `set` computes. Patterns that differ in it cannot overlap. Absent if it is left to an operand. */
  operationOf(rtl: Rtl): string | undefined {
    if (rtl.code.startsWith('match_')) return undefined;
    const inner = rtl.code === 'set' ? operandOf(rtl, 1) : rtl.code === 'parallel' ? elementsOf(rtl)[0] : undefined;
    if (inner) return this.operationOf(inner);
    return rtl.code.startsWith('unspec') ? this.nameOfUnspec(rtl) : rtl.code;
  }

  /** As far as both lists go. */
  mayStartAlike(first: readonly Rtl[], second: readonly Rtl[]): boolean {
    return first.every((rtl, at) => at >= second.length || this.mayOverlap(rtl, second[at]));
  }

  private areAlike(first: Rtl, second: Rtl): boolean {
    const { code, mode, fields } = first;
    if (code !== second.code || (mode !== second.mode && mode !== 'VOID' && second.mode !== 'VOID')) return false;
    return fields.every((field, at) => {
      const other: RtlField = second.fields[at];
      if (typeof field !== 'object')
        return code.startsWith('unspec') ? this.nameOfUnspec(first) === this.nameOfUnspec(second) : field === other;
      if (!isRtlVector(field)) return this.mayOverlap(field, other as Rtl, code === 'set' && at === 0);
      return isRtlVector(other) && field.length === other.length && this.mayStartAlike(field, other);
    });
  }

  private modeOf(rtl: Rtl): string {
    return rtl.code.startsWith('match_') ? requiredMode(rtl, this.special) : rtl.mode;
  }

  private findCodes({ code, fields }: Rtl): Codes {
    if (code === 'match_operand' || code === 'match_operator') return this.acceptedBy((fields[1] as string).trim());
    if (code === 'match_scratch') return new Set(['scratch', 'reg']);
    if (code === 'match_parallel' || code === 'match_par_dup') return new Set(['parallel']);
    return code.startsWith('match_') ? undefined : new Set([code]);
  }

  private acceptedBy(predicate: string): Codes {
    if (!this.accepted.has(predicate)) {
      // A predicate that calls itself finds this.
      this.accepted.set(predicate, undefined);
      const test = this.predicates.get(predicate)?.test;
      this.accepted.set(predicate, test && this.passing(test));
    }
    return this.accepted.get(predicate);
  }

  private passing(test: Rtl): Codes {
    const { code, fields } = test;
    const of = (index: number): Codes => this.passing(operandOf(test, index));
    if (code === 'and') return common(of(0), of(1));
    if (code === 'ior') return either(of(0), of(1));
    if (code === 'if_then_else') return either(common(of(0), of(1)), of(2));
    if (code === 'match_operand') return this.acceptedBy((fields[1] as string).trim());
    return code === 'match_code' && !fields[1] ? new Set((fields[0] as string).split(/[\s,]+/)) : undefined;
  }
}

function partsOf(rtl: Rtl): readonly Rtl[] {
  return rtl.code === 'parallel' ? elementsOf(rtl) : childrenOf(rtl);
}
