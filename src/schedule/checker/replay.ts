// Issues insns into an idle pipeline, unit by unit.
import type { UnitUse, Units } from '../../target/target';
import { Bookings, type Choice, type Situation, type Step } from './bookings';

/** One automaton's part of the replay. It is brought up to date only when an insn needs it. */
interface Lane {
  situation: Situation;
  cycle: number;
  /** Each step so far, and the number of the issue that made it. The passing of cycles has none. */
  readonly history: { readonly step: Step; readonly issue?: number }[];
}

export class Replay {
  private readonly bookings: Bookings;
  private readonly lanes = new Map<number, Lane>();
  private issues = 0;

  constructor(units: Units) {
    this.bookings = Bookings.of(units);
  }

  /** Cycles must not decrease from call to call. Returns the choice that has no room, if any, and then books nothing. */
  issue(reservation: number | undefined, cycle: number): Choice | undefined {
    const issue = this.issues++;
    const choices = this.bookings.choicesOf(reservation);
    const lanes = choices.map(({ automaton }) => this.laneAt(automaton, cycle));
    const steps = choices.map((choice, index) => this.bookings.issue(lanes[index].situation, choice));
    if (steps.includes(undefined)) return choices[steps.indexOf(undefined)];
    lanes.forEach((lane, index) => take(lane, steps[index]!, issue));
    return undefined;
  }

  /** Equal for two cycles only if all that follows them must go the same way. */
  fingerprintAt(cycle: number): string {
    return [...this.lanes.keys()].map((automaton) => this.laneAt(automaton, cycle).situation.id).join();
  }

  /** For each call of `issue`, the units taken. Going backwards settles the choices that `ndfa` left open. */
  holdings(): UnitUse[][] {
    const holdings = Array.from({ length: this.issues }, (): UnitUse[] => []);
    for (const { history } of this.lanes.values()) {
      let booking = 0;
      for (const { step, issue } of history.toReversed()) {
        const origin = step.origins[booking];
        if (issue !== undefined) for (const use of origin.added) holdings[issue].push(use);
        booking = origin.booking;
      }
    }
    return holdings;
  }

  private laneAt(automaton: number, cycle: number): Lane {
    const { idle } = this.bookings;
    let lane = this.lanes.get(automaton);
    if (!lane) this.lanes.set(automaton, (lane = { situation: idle, cycle, history: [] }));
    if (lane.cycle < cycle && lane.situation !== idle)
      take(lane, this.bookings.advance(lane.situation, cycle - lane.cycle));
    lane.cycle = cycle;
    return lane;
  }
}

function take(lane: Lane, step: Step, issue?: number): void {
  lane.situation = step.to;
  lane.history.push({ step, issue });
}
