import fc from 'fast-check';
import { loadTarget } from '../../src/driver/load-target';

const CORES = ['first', 'second', 'third'];
const DESCRIPTION = [
  `(define_attr "tune" "${CORES}" (const (symbol_ref "tune")))`,
  '(define_attr "type" "add,mul,div" (const_string "add"))',
  ...CORES.map(
    (core) => `
    (define_automaton "${core}")
    (define_cpu_unit "${core}_a,${core}_b,${core}_mul,${core}_div" "${core}")
    (define_insn_reservation "${core}_add" 1 (and (eq_attr "tune" "${core}") (eq_attr "type" "add")) "${core}_a|${core}_b")
    (define_insn_reservation "${core}_mul" 5 (and (eq_attr "tune" "${core}") (eq_attr "type" "mul")) "${core}_a,${core}_mul*5")
    (define_insn_reservation "${core}_div" 9 (and (eq_attr "tune" "${core}") (eq_attr "type" "div")) "${core}_b,${core}_div*9")`,
  ),
].join('\n');
const ADVANCE = 9;

async function automataOf(cpu: string, stateBudget?: number) {
  const { target } = await loadTarget('main.md', { jobs: 1, readFile: () => DESCRIPTION, cpu, stateBudget });
  return target.automata;
}

test.each([
  ['tables', undefined],
  ['factored', 20],
  ['simulated', 1],
])("states stay right when other cores' automata are built late, as %s", async (_, stateBudget) => {
  const own = await Promise.all(CORES.map((core) => automataOf(core)));
  const walks = fc.array(fc.integer({ min: 0, max: ADVANCE }), { minLength: 60, maxLength: 60 });
  await fc.assert(
    fc.asyncProperty(walks, async (walk) => {
      const automata = await automataOf('second', stateBudget);
      const state = automata.createState();
      const expected = own.map((one) => one.createState());
      for (const step of walk) {
        if (step === ADVANCE) {
          automata.advanceCycle(state);
          own.forEach((one, core) => one.advanceCycle(expected[core]));
        } else {
          const core = Math.floor(step / 3);
          expect(automata.tryIssue(state, step)).toBe(own[core].tryIssue(expected[core], step));
        }
      }
      for (let cycle = 0; cycle < 10; cycle++) automata.advanceCycle(state);
      expect(state).toEqual(automata.createState());
    }),
    { seed: 1, numRuns: 10 },
  );
});
