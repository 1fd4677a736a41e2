// Finds every state that can be reached from the idle one, breadth first.
import { StateSet, withRoom } from '../../common/state-set';
import { WATCH_INTERVAL, type ArcLists, type Watch } from './graph';
import { meetsConditions, type Condition, type Layout } from './layout';
import type { AutomatonPlan } from './plan';
import { collisionCode, patternCode, type StateCode } from './state-code';

export interface Exploration {
  readonly graph: ArcLists;
  /** Whether the graph is nondeterministic. */
  readonly hasChoices: boolean;
  readonly code: StateCode;
  /** The states, in that code. */
  readonly coded: StateSet;
  /** For each state, in the layout, the first pattern of reserved units that it stands for. Made when first read. */
  readonly patterns: StateSet;
}

/** Without minimization every pattern is to be a state. A collapse keeps the member found first, so it tells all apart. */
const mayMergePatterns = ({ minimizes, collapses, isNondeterministic }: AutomatonPlan): boolean =>
  minimizes && !(collapses && isNondeterministic);

export function explore(plan: AutomatonPlan, layout: Layout, watch: Watch): Exploration {
  const plain = patternCode(plan, layout);
  const code = (mayMergePatterns(plan) && collisionCode(plain)) || plain;
  const explorer = new Explorer(plan, code);
  const { coded } = explorer;
  const interval = Math.ceil(WATCH_INTERVAL / Math.ceil(code.words / 8));
  for (let state = 0; state < coded.size;) {
    state = explorer.visitSome(state, interval);
    if (state < coded.size) watch(coded.size, coded.size * code.words + explorer.starts[state]);
  }

  const { starts, arcs, hasChoices } = explorer;
  const insns = plan.groups.length;
  const graph = { states: coded.size, insns, columns: insns + (plan.collapses ? 2 : 1), starts, arcs };
  let patterns = code === plain ? coded : undefined;
  return {
    graph,
    hasChoices: hasChoices !== 0,
    code,
    coded,
    get patterns() {
      return (patterns ??= firstPatterns(graph, new Explorer(plan, plain)));
    },
  };
}

/**
 * Follows in patterns the arc by which each state was found. A pattern has the arcs of its state, in the same order,
 * and so the explorer that lists them need only visit one pattern for each state.
 */
function firstPatterns({ states, starts, arcs }: ArcLists, explorer: Explorer): StateSet {
  const firsts = new StateSet();
  const { coded } = explorer;
  const add = (pattern: number): number => firsts.add(coded.get(pattern), coded.starts[1]);
  const patternOf = new Int32Array(states);
  add(0);
  for (let state = 0; firsts.size < states; state++) {
    const end = explorer.listArcs(patternOf[state], 0);
    for (let at = 1; at < end; at += 2)
      if (arcs[starts[state] + at] === firsts.size) patternOf[add(explorer.arcs[at])] = explorer.arcs[at];
  }
  return firsts;
}

/** Its hot loops take the same paths for every kind of automaton, so they compile once. */
class Explorer {
  readonly coded = new StateSet();
  starts: Int32Array = new Int32Array(2);
  arcs: Int32Array = new Int32Array(2);
  /** 1 once an insn has had two arcs from one state. */
  hasChoices = 0;
  private readonly insns: number;
  private readonly collapses: number;
  /** For each alternative: its group, and the next to try if it fits. */
  private readonly groupOf: Int32Array;
  private readonly following: Int32Array;
  /** Pairs of a word's index and the bits in it that rule an alternative out. Each has its own from `testStarts`. */
  private readonly tests: Int32Array;
  private readonly testStarts: Int32Array;
  private readonly conditions: (readonly Condition[])[] = [];
  /** A row for each alternative. */
  private readonly reserves: Int32Array;
  private readonly keptOnAdvance: Int32Array;
  private readonly copiedOnAdvance: Int32Array;
  private readonly current: Int32Array;
  private readonly target: Int32Array;

  constructor({ groups, isNondeterministic, collapses }: AutomatonPlan, code: StateCode) {
    const { words, alternatives } = code;
    this.insns = groups.length;
    this.collapses = Number(collapses);
    this.groupOf = new Int32Array(alternatives.length);
    this.following = new Int32Array(alternatives.length);
    for (let group = 0, index = 0; group < groups.length; group++) {
      for (const end = index + groups[group].alternatives.length; index < end; index++) {
        this.groupOf[index] = group;
        this.following[index] = isNondeterministic ? index + 1 : end;
      }
    }

    const tests: number[] = [];
    this.testStarts = new Int32Array(alternatives.length + 1);
    this.reserves = new Int32Array(alternatives.length * words);
    alternatives.forEach(({ reserves, collidesWith, conditions }, index) => {
      for (let word = 0; word < words; word++) if (collidesWith[word] !== 0) tests.push(word, collidesWith[word]);
      this.testStarts[index + 1] = tests.length;
      this.conditions.push(conditions);
      this.reserves.set(reserves, index * words);
    });
    this.tests = new Int32Array(tests);
    this.keptOnAdvance = code.keptOnAdvance;
    this.copiedOnAdvance = code.copiedOnAdvance;
    this.current = new Int32Array(words);
    this.target = new Int32Array(words);
    this.coded.add(this.current, words);
  }

  /** Stops once it has visited or found `count` states, and gives the first that it did not visit. */
  visitSome(first: number, count: number): number {
    const { coded } = this;
    const starts = (this.starts = withRoom(this.starts, first + count + 1));
    const most = coded.size + count;
    let state = first;
    for (; state < first + count && state < coded.size && coded.size < most; state++)
      starts[state + 1] = this.listArcs(state, starts[state]);
    return state;
  }

  /** Writes a state's arcs from `start` on, and gives their end. */
  listArcs(state: number, start: number): number {
    const { coded, current, target, groupOf, following, tests, testStarts, reserves, conditions } = this;
    const words = current.length;
    const stored = coded.words;
    for (let word = 0; word < words; word++) current[word] = stored[state * words + word];
    const arcs = (this.arcs = withRoom(this.arcs, start + 2 * groupOf.length + 4));

    let at = start;
    let repeats = 0;
    for (let index = 0, lastGroup = -1; index < groupOf.length;) {
      let collisions = 0;
      for (let test = testStarts[index], end = testStarts[index + 1]; test < end; test += 2)
        collisions |= current[tests[test]] & tests[test + 1];
      if (collisions !== 0 || !meetsConditions(current, conditions[index])) {
        index++;
        continue;
      }
      for (let word = 0; word < words; word++) target[word] = current[word] | reserves[index * words + word];
      repeats |= groupOf[index] === lastGroup ? 1 : 0;
      arcs[at++] = lastGroup = groupOf[index];
      arcs[at++] = coded.add(target, words);
      index = following[index];
    }
    this.hasChoices |= repeats;

    this.advance();
    arcs[at++] = this.insns;
    arcs[at++] = coded.add(target, words);
    arcs[at] = this.insns + 1;
    arcs[at + 1] = state;
    return at + 2 * this.collapses;
  }

  private advance(): void {
    const { current, target, keptOnAdvance, copiedOnAdvance: copied } = this;
    for (let word = current.length - 1, carry = 0; word >= 0; word--) {
      target[word] = ((current[word] >>> 1) | carry) & keptOnAdvance[word];
      carry = current[word] << 31;
    }
    for (let at = 0; at < copied.length; at += 2)
      target[copied[at + 1] >> 5] |= ((current[copied[at] >> 5] >> copied[at]) & 1) << copied[at + 1];
  }
}
