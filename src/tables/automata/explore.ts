// Finds every pattern of reserved units that can be reached from the idle one, breadth first.
import { CollisionTable, lowestBit } from './collisions';
import { NO_ARC, WATCH_INTERVAL, type Graph, type Watch } from './graph';
import { meetsConditions, type Layout, type PackedAlternative } from './layout';
import type { AutomatonPlan } from './plan';
import { StateSet, withRoom } from './state-set';

export interface Exploration {
  readonly patterns: StateSet;
  /**
   * Where `choices` is absent this is the automaton. Otherwise it is nondeterministic: a cell below `NO_ARC` holds
   * `~offset`, and `choices` has at that offset a count and then as many targets.
   */
  readonly graph: Graph;
  readonly choices: Int32Array | undefined;
}

export function explore(plan: AutomatonPlan, layout: Layout, watch: Watch): Exploration {
  const explorer = new Explorer(plan, layout);
  const interval = Math.ceil(WATCH_INTERVAL / Math.ceil(layout.words / 8));
  for (let state = 0; state < explorer.patterns.size; state++) {
    explorer.visit(state);
    if (state % interval === interval - 1) watch(explorer.patterns.size, explorer.wordsInUse());
  }
  const { patterns, columns, next, choices, choicesEnd } = explorer;
  return {
    patterns,
    graph: { states: patterns.size, insns: plan.groups.length, columns, next },
    choices: choicesEnd > 1 ? choices : undefined,
  };
}

class Explorer {
  readonly patterns = new StateSet();
  readonly columns: number;
  next: Int32Array = new Int32Array(0);
  choices: Int32Array = new Int32Array(16);
  /** Offset 0 is not used, since `~0` is `NO_ARC`. */
  choicesEnd = 1;
  private readonly alternatives: readonly PackedAlternative[];
  private readonly collisions: CollisionTable;
  private readonly groupOf: Int32Array;
  private readonly current: Int32Array;
  private readonly target: Int32Array;

  constructor(
    private readonly plan: AutomatonPlan,
    private readonly layout: Layout,
  ) {
    const { words } = layout;
    this.columns = plan.groups.length + (plan.collapses ? 2 : 1);
    this.alternatives = plan.groups.flatMap(({ alternatives }) => alternatives.map((uses) => layout.pack(uses)));
    this.collisions = new CollisionTable(
      this.alternatives.map(({ collidesWith }) => collidesWith),
      words,
    );
    this.groupOf = Int32Array.from(plan.groups.flatMap(({ alternatives }, group) => alternatives.map(() => group)));
    this.current = new Int32Array(words);
    this.target = new Int32Array(words);
    this.patterns.add(this.current, words);
  }

  wordsInUse(): number {
    return this.patterns.size * (this.columns + this.layout.words) + this.choicesEnd;
  }

  visit(state: number): void {
    const { current, columns, groupOf, collisions } = this;
    const { groups, isNondeterministic, collapses } = this.plan;
    const stored = this.patterns.words;
    for (let word = 0; word < current.length; word++) current[word] = stored[state * current.length + word];
    const next = (this.next = withRoom(this.next, (state + 1) * columns));
    const row = state * columns;
    for (let group = 0; group < groups.length; group++) next[row + group] = NO_ARC;

    collisions.test(current);
    for (let word = 0; word < collisions.blocked.length; word++) {
      for (let free = ~collisions.blocked[word]; free !== 0; free &= free - 1) {
        const index = word * 32 + lowestBit(free);
        if (index >= groupOf.length) break;
        const cell = row + groupOf[index];
        if (next[cell] !== NO_ARC && !isNondeterministic) continue;
        const { reserves, conditions } = this.alternatives[index];
        if (conditions.length > 0 && !meetsConditions(current, conditions)) continue;
        const target = this.issue(state, reserves);
        next[cell] = next[cell] === NO_ARC ? target : this.addChoice(next[cell], target);
      }
    }
    next[row + groups.length] = this.advance();
    if (collapses) next[row + groups.length + 1] = state;
  }

  private issue(state: number, reserves: Int32Array): number {
    const { current, target } = this;
    let added = 0;
    for (let word = 0; word < current.length; word++) {
      added |= reserves[word];
      target[word] = current[word] | reserves[word];
    }
    return added === 0 ? state : this.patterns.add(target, target.length);
  }

  private advance(): number {
    const { current, target } = this;
    const kept = this.layout.keptOnAdvance;
    for (let word = current.length - 1, carry = 0; word >= 0; word--) {
      target[word] = ((current[word] >>> 1) | carry) & kept[word];
      carry = current[word] << 31;
    }
    return this.patterns.add(target, target.length);
  }

  /** A cell's list is always the last in `choices`, so it can grow in place. */
  private addChoice(cell: number, target: number): number {
    const choices = (this.choices = withRoom(this.choices, this.choicesEnd + 3));
    const offset = cell >= 0 ? this.choicesEnd : ~cell;
    if (cell >= 0) {
      choices[this.choicesEnd++] = 1;
      choices[this.choicesEnd++] = cell;
    }
    choices[offset]++;
    choices[this.choicesEnd++] = target;
    return ~offset;
  }
}
