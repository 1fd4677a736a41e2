// Divides the units of an automaton into sets that choose independently. docs/automata.md gives the argument.
import { addTo } from '../../../common/collections';
import type { Alternative } from '../../../description/pipeline/model';
import type { AutomatonPlan } from '../plan';

/** Ascending. */
export type UnitSet = readonly number[];

/** Union-find. A set is named by its least unit. */
class Ties {
  private readonly parents: number[];

  constructor(units: number) {
    this.parents = Array.from({ length: units }, (_, unit) => unit);
  }

  leaderOf(unit: number): number {
    const { parents } = this;
    let at = unit;
    while (parents[at] !== at) at = parents[at] = parents[parents[at]];
    return at;
  }

  tie(units: UnitSet): void {
    const leaders = units.map((unit) => this.leaderOf(unit));
    const least = leaders.reduce((first, second) => Math.min(first, second), Infinity);
    for (const leader of leaders) this.parents[leader] = least;
  }

  sets(): UnitSet[] {
    const sets = new Map<number, number[]>();
    for (const unit of this.parents.keys()) addTo(sets, this.leaderOf(unit), unit);
    return [...sets.values()];
  }
}

function tiesOfRules({ units, rules }: AutomatonPlan): Ties {
  const ties = new Ties(units.length);
  for (const { unit, patterns } of rules) ties.tie([unit, ...patterns.flat()]);
  return ties;
}

/** The sets that presence, absence and exclusion make. GCC lets no split part them. */
export const setsTiedByRules = (plan: AutomatonPlan): UnitSet[] => tiesOfRules(plan).sets();

/** The finest partition that keeps the hazards. Any of its sets may be joined again. */
export function independentSets(plan: AutomatonPlan): UnitSet[] {
  const [byRules, ties] = [tiesOfRules(plan), tiesOfRules(plan)];
  for (const { alternatives } of plan.groups) {
    if (alternatives.length < 2) continue;
    const factors = primeFactors(choicesOf(alternatives, plan.units.length, byRules));
    for (const { units } of plan.isNondeterministic ? factors : joinedByOrder(factors)) ties.tie(units);
  }
  return ties.sets();
}

/** What the alternatives of one group do with some units: for each a number, the same where they do the same. */
interface Choice {
  readonly units: UnitSet;
  readonly picks: readonly number[];
  readonly options: number;
}

function numbered(units: UnitSet, keys: readonly (string | number)[]): Choice {
  const numbers = new Map<string | number, number>();
  const picks = keys.map((key) => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1);
  return { units, picks, options: numbers.size };
}

const NO_CHOICE: Choice = { units: [], picks: [], options: 1 };

const together = (choices: readonly Choice[]): Choice =>
  choices.reduce(
    (all, { units, picks, options }) =>
      numbered(
        [...all.units, ...units],
        picks.map((pick, index) => (all.picks[index] ?? 0) * options + pick),
      ),
    NO_CHOICE,
  );

const without = (choices: readonly Choice[], ...left: Choice[]): Choice =>
  together(choices.filter((choice) => !left.includes(choice)));

/** One for each set of tied units in which the alternatives differ. */
function choicesOf(alternatives: readonly Alternative[], units: number, ties: Ties): Choice[] {
  const usesByLeader = new Map<number, string[]>();
  alternatives.forEach((uses, index) => {
    for (const use of uses) {
      const leader = ties.leaderOf(use % units);
      if (!usesByLeader.has(leader)) usesByLeader.set(leader, Array<string>(alternatives.length).fill(''));
      usesByLeader.get(leader)![index] += `${use},`;
    }
  });
  return Array.from(usesByLeader, ([leader, keys]) => numbered([leader], keys)).filter(({ options }) => options > 1);
}

/** The finest way to write the alternatives as a Cartesian product. A new choice absorbs the factors it depends on. */
function primeFactors(choices: readonly Choice[]): Choice[] {
  let factors: Choice[] = [];
  for (const choice of choices) {
    const all = [...factors, choice];
    const { options } = together(all);
    factors = factors.filter((factor) => factor.options * without(all, factor).options === options);
    factors.push(without(all, ...factors));
  }
  return factors;
}

/** Joins factors until each prefers its options in one order, whatever the others pick. */
function joinedByOrder(factors: readonly Choice[]): readonly Choice[] {
  for (const factor of factors) {
    const contexts = without(factors, factor).picks;
    const orders = new Map<number, number[]>();
    contexts.forEach((context, index) => addTo(orders, context, factor.picks[index]));
    const spelled = new Map(Array.from(orders, ([context, picks]) => [context, picks.join()]));
    const order = numbered(
      [],
      contexts.map((context) => spelled.get(context)!),
    );
    const swaysOrder = (other: Choice): boolean => {
      const rest = without(factors, factor, other);
      return together([order, ...(rest === NO_CHOICE ? [] : [rest])]).options > rest.options;
    };
    const swaying = order.options > 1 && factors.find((other) => other !== factor && swaysOrder(other));
    if (swaying)
      return joinedByOrder([
        ...factors.filter((one) => one !== factor && one !== swaying),
        together([factor, swaying]),
      ]);
  }
  return factors;
}
