// Counts cycles: insns issue in order, each as soon as its registers are ready and the automata accept it.
import { forEachRead, forEachWrite } from '../backend/ir/effects';
import type { Insn } from '../backend/ir/insn';
import { nodesOf, operandOf, registerOf } from '../rtl/query';
import { IDLE, NO_RESERVATION, PipelineStates, REFUSED } from '../schedule/search/states';
import type { Issuable, Target } from '../target/target';
import { Trap } from './trap';

export interface Issue extends Issuable {
  readonly reads: readonly number[];
  readonly writes: readonly number[];
  /** For each read, the insn that last produced it and the latency from there. It is seldom another next time. */
  readonly producers: (Issue | undefined)[];
  readonly latencies: number[];
  readonly latencyFrom: Map<Issue, number>;
}

export function issueOf(issuable: Issuable, insn: Insn): Issue {
  const [reads, writes] = [new Set<number>(), new Set<number>()];
  // A call does not wait for its arguments; the callee's insns do.
  forEachRead({ ...insn, notes: { span: insn.notes.span } }, (reg) => reads.add(registerOf(reg)));
  forEachWrite(insn, (reg) => writes.add(registerOf(reg)));
  for (const step of nodesOf(insn.pattern, ({ code }) => code === 'post_modify'))
    writes.add(registerOf(operandOf(step, 0)));
  return {
    pattern: issuable.pattern,
    reservation: issuable.reservation,
    recognized: issuable.recognized,
    reads: [...reads],
    writes: [...writes],
    producers: Array.from(reads, () => undefined),
    latencies: Array.from(reads, () => 0),
    latencyFrom: new Map(),
  };
}

export class Clock {
  private cycle = 0;
  private hasIssued = false;
  private state = IDLE;
  private readonly producers: (Issue | undefined)[];
  private readonly producedAt: Float64Array;

  constructor(
    private readonly target: Target,
    registerCount: number,
    private readonly states = new PipelineStates(target.automata),
  ) {
    this.producers = Array.from({ length: registerCount }, () => undefined);
    this.producedAt = new Float64Array(registerCount);
  }

  /** Up to and including that in which the last insn issued. */
  get cycles(): number {
    return this.hasIssued ? this.cycle + 1 : 0;
  }

  /** That of another core, idle until now. */
  fork(): Clock {
    const clock = new Clock(this.target, this.producers.length, this.states);
    [clock.cycle, clock.hasIssued] = [this.cycle, this.hasIssued];
    return clock;
  }

  waitFor(other: Clock): void {
    for (; this.cycle < other.cycle && this.state !== IDLE; this.cycle++) this.state = this.states.advance(this.state);
    this.cycle = Math.max(this.cycle, other.cycle);
  }

  issue(insn: Issue): void {
    const { states } = this;
    const ready = this.readyAt(insn);
    let { cycle, state } = this;
    for (; cycle < ready; cycle++) state = states.advance(state);
    const reservation = insn.reservation ?? NO_RESERVATION;
    while ((this.state = states.issue(state, reservation)) === REFUSED) {
      if (state === IDLE) throw new Trap('instruction', 'the pipeline can never issue this insn');
      state = states.advance(state);
      cycle++;
    }
    this.cycle = cycle;
    this.hasIssued = true;
    for (const number of insn.writes) {
      this.producers[number] = insn;
      this.producedAt[number] = cycle;
    }
  }

  private readyAt(insn: Issue): number {
    const { reads, producers, latencies, latencyFrom } = insn;
    let ready = 0;
    for (let index = 0; index < reads.length; index++) {
      const producer = this.producers[reads[index]];
      if (!producer) continue;
      if (producer !== producers[index]) {
        if (!latencyFrom.has(producer)) latencyFrom.set(producer, this.target.latency(producer, insn));
        producers[index] = producer;
        latencies[index] = latencyFrom.get(producer)!;
      }
      ready = Math.max(ready, this.producedAt[reads[index]] + latencies[index]);
    }
    return ready;
  }
}
