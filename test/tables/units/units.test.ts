import { moduleOf } from '../../support/describe';

test('choices are in the order that the automaton tries, and only where it has a say', async () => {
  const { units, choicesOf, expressionOf } = await moduleOf(
    'units.ts',
    `(define_automaton "slow,issue") (define_cpu_unit "divider" "slow") (define_cpu_unit "a,b" "issue")
     (define_insn_reservation "alu" 1 (const_int 1) "b | a")
     (define_insn_reservation "divide" 1 (const_int 1) "(a | b), divider")
     (define_insn_reservation "free" 1 (const_int 1) "nothing")`,
  );
  const shown = (reservation: number) =>
    choicesOf(reservation).map(({ alternatives }) =>
      alternatives.map((uses) => uses.map(({ unit, cycle }) => `${units[unit].name}@${cycle}`)).join('|'),
    );
  expect([0, 1, 2].map(shown)).toEqual([['b@0|a@0'], ['divider@1', 'b@0|a@0'], []]);
  expect(expressionOf(1)).toBe('(a | b), divider');
});
