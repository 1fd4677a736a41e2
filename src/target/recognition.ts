// From RTL to an insn and an alternative. Whatever is unknown passes.
import { addTo } from '../common/collections';
import { MISSING_OPERAND } from '../conditions/evaluator';
import type { Match } from '../runtime/recog';
import type { Rtl } from '../runtime/rtl';
import type { Modules } from './modules';
import type { Semantics } from './semantics';
import type { Recognized } from './target';

export class Recognition {
  private codesByName: Map<string, number[]> | undefined;

  constructor(
    private readonly modules: Modules,
    private readonly semantics: Semantics,
  ) {}

  /** Prefers an insn whose constraints can be met too. */
  recognize(pattern: Rtl): Recognized | undefined {
    let fallback: Recognized | undefined;
    for (const match of this.modules.recog.matches(pattern)) {
      const insn = this.complete(match);
      if (!this.meetsPredicates(insn) || !this.meetsCondition(insn)) continue;
      const fitting = this.withAlternative(insn);
      if (fitting) return fitting;
      fallback ??= insn;
    }
    return fallback;
  }

  identify(pattern: Rtl, name: string, alternative: number | undefined): Recognized | undefined {
    const { recog, insns } = this.modules;
    const codes = this.codesNamed(name);
    let best: Recognized | undefined;
    let bestMerit = -1;
    for (const code of codes) {
      if (!recog.patternOf(code)) continue;
      const operands: Rtl[] = [];
      const isMatch = recog.match(code, pattern, operands);
      const insn = this.complete({ code, operands });
      const merit = isMatch && codes.length > 1 ? this.meritOf(insn) : 0;
      if (merit > bestMerit) [best, bestMerit] = [insn, merit];
    }
    if (!best || insns[best.code].alternatives <= 1) return best;
    const isBelieved = alternative !== undefined && alternative >= 0 && alternative < insns[best.code].alternatives;
    return isBelieved ? { ...best, alternative } : (this.withAlternative(best) ?? best);
  }

  accepts(insn: Recognized): boolean {
    return this.meetsPredicates(insn) && this.meetsCondition(insn) && this.meetsConstraints(insn);
  }

  /** Among insns of one name whose patterns match. */
  private meritOf(insn: Recognized): number {
    return 1 + (this.meetsCondition(insn) ? 2 : 0) + (this.meetsPredicates(insn) ? 1 : 0);
  }

  private codesNamed(name: string): readonly number[] {
    if (!this.codesByName) {
      const byName = (this.codesByName = new Map<string, number[]>());
      this.modules.insns.forEach((insn, code) => addTo(byName, insn.name, code));
    }
    return this.codesByName.get(name) ?? [];
  }

  private complete({ code, operands }: Match): Recognized {
    const all = this.modules.insns[code].operands.map((_, index) => operands[index] ?? MISSING_OPERAND);
    return { code, operands: all, alternative: 0 };
  }

  private withAlternative({ code, operands }: Recognized): Recognized | undefined {
    for (let alternative = 0; alternative < Math.max(this.modules.insns[code].alternatives, 1); alternative++) {
      const insn = { code, operands, alternative };
      if (this.meetsConstraints(insn)) return insn;
    }
    return undefined;
  }

  private meetsCondition(insn: Recognized): boolean {
    return this.semantics.conditionHolds(insn) !== false;
  }

  private meetsPredicates({ code, operands }: Recognized): boolean {
    return this.modules.insns[code].operands.every(
      ({ predicate, mode }, index) => this.semantics.tests.predicate(predicate, operands[index], mode) !== false,
    );
  }

  private meetsConstraints(insn: Recognized): boolean {
    const { code, operands, alternative } = insn;
    const isMet = this.modules.insns[code].operands.every(
      ({ constraint }, index) => this.semantics.tests.alternative(constraint, alternative, index, operands) !== false,
    );
    return isMet && this.semantics.isEnabled(insn);
  }
}
