import { diagnosticsOf, insnsOf } from '../../support/describe';

test('insns with equal operands share one run', async () => {
  const insn = (name, constraint) =>
    `(define_insn "${name}" [(match_operand:SI 0 "register_operand" "${constraint}")] "" "")`;
  const [first, second, third] = await insnsOf(insn('a', 'r') + insn('b', ' r') + insn('c', 'm'));
  expect(second.operands).toBe(first.operands);
  expect(third.operands).not.toEqual(first.operands);
});

test.each([
  ['(match_code "reg, mem")', true],
  ['(match_test "anything")', true],
  ['(not (match_code "mem"))', false],
  ['(not (match_operand 0 "memory_operand"))', true],
  ['(and (match_code "reg") (match_test "x") (match_test "y"))', false],
  ['(ior (match_operand 0 "register_operand") (match_operand 0 "immediate_operand"))', false],
  ['(if_then_else (match_code "mem") (match_code "reg") (match_test "x"))', false],
])('a predicate %s allows memory: %s', async (expression, allowed) => {
  const [{ operands }] = await insnsOf(
    `(define_predicate "p" ${expression}) (define_insn "a" [(match_operand 0 "p")] "" "")`,
  );
  expect(operands[0].allowsMem).toBe(allowed);
});

test("where a description defines 'm', one undefined letter is taken as the generic memory constraint", async () => {
  const diagnostics = await diagnosticsOf(`(define_memory_constraint "m" "" (match_code "mem"))
    (define_insn "a" [(match_operand 0 "register_operand" "y") (match_operand 1 "memory_operand" "w") (match_operand 2 "" "z")] "" "")`);
  expect(diagnostics.map(({ severity, message }) => [severity, /'(.)'/.exec(message)[1]])).toEqual([
    ['error', 'y'],
    ['warning', 'w'],
    ['error', 'z'],
  ]);
});
