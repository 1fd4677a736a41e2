// Adds the questions that the parts of an automaton must answer together: delays and dead locks.
import type { PipelineData, PipelineState } from './automata-data';
import { Memo } from './automata-memo';
import { PlainHazards } from './automata-plain';
import { DelaySearch, acceptsMove, type Move, type Part } from './automata-search';

class JointAutomaton {
  private readonly words: readonly number[];
  /** Reservations that have the same steps here share a move. */
  private readonly moves: Move[] = [];
  private readonly moveOf: readonly (number | undefined)[];
  private readonly search: DelaySearch;
  private readonly delays: Memo;

  constructor({ reservations, collapses }: PipelineData, parts: ReadonlyMap<number, Part>) {
    const known = new Map<string, number>();
    this.moveOf = reservations.map(([, , , steps]) => {
      const places = [...steps.keys()].filter((at) => at % 2 === 0 && parts.has(steps[at]!));
      const key = places.map((at) => `${steps[at]} ${steps[at + 1]}`).join();
      if (places.length > 0 && !known.has(key)) {
        known.set(key, this.moves.length);
        this.moves.push(places.map((at) => ({ part: parts.get(steps[at]!)!, insnClass: steps[at + 1]! })));
      }
      return known.get(key);
    });
    this.words = [...parts.values()].flatMap(({ words }) => words);
    this.search = new DelaySearch([...parts.values()], this.moves, collapses);
    this.delays = new Memo(this.words.length, 1);
  }

  delay(state: PipelineState, reservation: number): number {
    const { delays, words } = this;
    const move = this.moveOf[reservation];
    if (move === undefined || acceptsMove(state, this.moves[move]!)) return 0;
    for (let at = 0; at < words.length; at++) delays.key[at] = state[words[at]!]!;
    if (!delays.find(move)) {
      const delay = this.search.delayOf(state, this.moves[move]!);
      delays.claim(move);
      delays.entries[delays.answerAt] = delay === Infinity ? 0 : delay;
    }
    return delays.entries[delays.answerAt]!;
  }

  takesAny(state: PipelineState): boolean {
    return this.moves.some((move) => acceptsMove(state, move));
  }
}

export class JointHazards extends PlainHazards {
  /** By part: its automaton, or -1 where the part is a table and the whole of it. */
  private readonly jointOf: Int32Array;
  private readonly joints: (JointAutomaton | undefined)[] = [];

  constructor(data: PipelineData) {
    super(data);
    this.jointOf = new Int32Array(data.parts.length).fill(-1);
    data.automata.forEach(({ parts }, automaton) => {
      for (const part of parts)
        if (parts.length > 1 || data.parts[part]!.kind !== 'table') this.jointOf[part] = automaton;
    });
  }

  override minIssueDelay(state: PipelineState, reservation: number): number {
    const steps = this.reservation(reservation)[3];
    let delay = 0;
    for (let at = 0, asked = -1; at < steps.length; at += 2) {
      const part = steps[at]!;
      const automaton = this.jointOf[part]!;
      if (automaton < 0) delay = Math.max(delay, this.table(part).delay(state[part]!, steps[at + 1]!));
      else if (automaton !== asked) delay = Math.max(delay, this.joint(automaton).delay(state, reservation));
      asked = automaton;
    }
    return delay;
  }

  protected override isLocked(automaton: number, state: PipelineState): boolean {
    const { parts, canLock } = this.data.automata[automaton]!;
    if (this.jointOf[parts[0]!]! < 0) return super.isLocked(automaton, state);
    return canLock && !this.joint(automaton).takesAny(state);
  }

  protected part(word: number): Part {
    const table = this.table(word);
    const { hasDelays } = this.data.parts[word]!;
    return {
      words: [word],
      accepts: (state, insnClass) => table.target(state[word]!, insnClass) >= 0,
      issue: (state, insnClass) => void (state[word] = table.target(state[word]!, insnClass)),
      advance: (state) => void (state[word] = table.advanced(state[word]!)),
      collapse: (state) => void (state[word] = table.collapsed(state[word]!)),
      canBeHelped: () => hasDelays,
      leastDelay: (state, insnClass) => table.delay(state[word]!, insnClass),
      reach: () => Infinity,
    };
  }

  private joint(automaton: number): JointAutomaton {
    return (this.joints[automaton] ??= new JointAutomaton(
      this.data,
      new Map(this.data.automata[automaton]!.parts.map((index) => [index, this.part(index)])),
    ));
  }
}
