// Gives each insn its reservation, and the slowest of those it may have where an unknown decides.
import { count, quote } from '../source/wording';
import type { Assumptions } from './assumptions';
import type { Modules } from './modules';
import type { Semantics } from './semantics';
import type { Recognized } from './target';

const NONE = -1;

export class Reservations {
  /** By code and alternative, where no operand had a say. */
  private readonly settled: (number[] | undefined)[];

  constructor(
    private readonly modules: Modules,
    private readonly semantics: Semantics,
    private readonly assumptions: Assumptions,
  ) {
    this.settled = modules.insns.map(() => undefined);
  }

  of(insn: Recognized): number | undefined {
    let reservation = this.settled[insn.code]?.[insn.alternative];
    if (reservation === undefined) {
      const readsBefore = this.semantics.operandReads;
      reservation = this.choose(insn);
      if (this.semantics.operandReads === readsBefore) (this.settled[insn.code] ??= [])[insn.alternative] = reservation;
    }
    return reservation === NONE ? undefined : reservation;
  }

  private choose(insn: Recognized): number {
    const { attributes, automata, insns } = this.modules;
    const { semantics } = this;
    const context = semantics.contextOf(insn);
    const candidates = attributes.reservationsOf(insn.code, insn.alternative, context, semantics.possibleReservations);
    if (candidates.length === 0) return NONE;
    const chosen = candidates
      .map(({ reservation }) => reservation)
      .reduce((a, b) => (automata.reservations[b].latency > automata.reservations[a].latency ? b : a));
    for (const { holds } of candidates) {
      if (holds === true) continue;
      this.assumptions.record(holds.unknown, 'functions', () => {
        const { name, latency } = automata.reservations[chosen];
        const choice = `took ${quote(name)}, whose latency of ${count(latency, 'cycle')} is the longest it may have`;
        return `decides the reservation of ${quote(insns[insn.code]?.name ?? 'asm')}; ${choice}`;
      });
    }
    return chosen;
  }
}
