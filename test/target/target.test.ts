import { defining, rtl, targetOf } from '../support/target';

const DESCRIPTION = `
(define_constants [(GENERAL_REGS_FIRST 0) (GENERAL_REGS_LAST 7) (FP_REGS_FIRST 8) (FP_REGS_LAST 15)])
(define_register_constraint "f" "HAS_FPU ? FP_REGS : NO_REGS" "")
(define_constraint "Is" "" (and (match_code "const_int") (match_test "IN_RANGE (ival, 0, 15)")))
(define_predicate "small_operand" (match_code "reg,const_int") { return REG_P (op) || satisfies_constraint_Is (op); })
(define_attr "model" "little,big" (const (symbol_ref "chosen_model")))
(define_attr "is_simple" "no,yes" (const (if_then_else (eq_attr "model" "little") (const_string "yes") (const_string "no"))))
(define_attr "type" "alu,mul,shift" (const_string "alu"))
(define_attr "enabled" "" (const_int 1))

(define_insn "add" [(set (match_operand:SI 0 "register_operand" "=r,r,f,r")
                         (plus:SI (match_operand:SI 1 "register_operand" "0,r,f,r")
                                  (match_operand:SI 2 "small_operand" "Is,r,f,Is")))] "" ""
  [(set (attr "enabled") (symbol_ref "which_alternative != 0 || SHORT_FORMS"))])
(define_insn "*mul" [(set (match_operand:SI 0) (mult:SI (match_operand:SI 1) (match_operand:SI 2)))] "!WIDE" "")
(define_insn "*mul" [(set (match_operand:SI 0) (mult:SI (match_operand:SI 1) (match_operand:SI 2)))] "WIDE" ""
  [(set_attr "type" "mul")])
(define_insn "shift" [(set (match_operand:SI 0) (ashift:SI (match_operand:SI 1) (match_operand:SI 2)))] "" ""
  [(set (attr "type") (if_then_else (match_operand 2 "const_int_operand") (const_string "alu") (const_string "shift")))])

(define_automaton "one,two") (define_cpu_unit "u" "one") (define_cpu_unit "v" "two")
(define_insn_reservation "simple" 1 (eq_attr "is_simple" "yes") "u")
(define_insn_reservation "fast_mul" 2 (and (eq_attr "model" "big") (eq_attr "type" "mul") (match_test "fast_p (insn)")) "v")
(define_insn_reservation "slow" 5 (and (eq_attr "model" "big") (eq_attr "type" "mul,shift")) "v")
(define_insn_reservation "alu" 1 (eq_attr "model" "big") "v")
(define_bypass 3 "slow" "alu" "forwards_p")
(define_bypass 7 "slow" "slow" "! forwards_p")
(define_bypass 1 "alu" "alu" "idle_p")`;

const big = (options = {}) => targetOf(DESCRIPTION, { cpu: 'big', ...options });
const operation = (code: string, to: number, last: string) =>
  rtl(`(set (reg:SI ${to}) (${code}:SI (reg:SI ${to}) ${last}))`);
const PRODUCT = operation('mult', 1, '(reg:SI 2)');
const [SIMPLE, FAST_MUL, SLOW, ALU] = [0, 1, 2, 3];

describe('recognition', () => {
  test.each([
    [1, '(const_int 3)', {}, 0],
    [1, '(const_int 3)', { SHORT_FORMS: '0' }, 3],
    [1, '(reg:SI 2)', {}, 1],
    [9, '(reg:SI 8)', { HAS_FPU: '1' }, 2],
    [1, '(const_int 16)', {}, undefined],
  ])('register %i plus %s under %j', async (to, last, macros, alternative) => {
    expect((await big(defining(macros))).recognize(operation('plus', to, last))?.alternative).toBe(alternative);
  });

  test('an insn that meets no alternative is not accepted', async () => {
    const target = await big(defining({ HAS_FPU: '0' }));
    expect(target.accepts(target.recognize(operation('plus', 9, '(reg:SI 8)')))).toBe(false);
  });

  test('a name is believed, and conditions choose among insns that share it', async () => {
    const target = await big(defining({ WIDE: '1' }));
    expect(target.identify(PRODUCT, '*mul', undefined).code).toBe(3);
    expect(target.identify(PRODUCT, 'add', 2)).toMatchObject({ code: 1, alternative: 2, operands: { length: 3 } });
    expect(target.identify(PRODUCT, 'other', 0)).toBeUndefined();
  });
});

describe('reservations', () => {
  test('follow the core, and operands where those count', async () => {
    const shifts = ['(const_int 1)', '(reg:SI 2)'].map((count) => operation('ashift', 1, count));
    const reservations = (target) => shifts.map((pattern) => target.reservationOf(target.recognize(pattern)));
    expect(reservations(await big())).toEqual([ALU, SLOW]);
    expect(reservations(await targetOf(DESCRIPTION, { cpu: 'model=little' }))).toEqual([SIMPLE, SIMPLE]);
    expect(reservations(await targetOf(DESCRIPTION, defining({ chosen_model: 'MODEL_BIG' })))).toEqual([ALU, SLOW]);
  });

  test('an unknown takes the longest latency, and is reported once', async () => {
    const target = await big(defining({ WIDE: '1' }));
    target.reservationOf(target.recognize(operation('plus', 1, '(reg:SI 2)')));
    expect(target.assumptions()).toEqual([]);
    expect([1, 2].map(() => target.reservationOf(target.recognize(PRODUCT)))).toEqual([SLOW, SLOW]);
    expect(target.assumptions()).toEqual([{ unknown: 'fast_p', message: expect.stringMatching(/'slow'.*-D fast_p/) }]);
  });

  test('a hook sees the insn', async () => {
    const functions = { fast_p: (insn) => insn.operands[2].code === 'const_int' };
    const target = await big({ ...defining({ WIDE: '1' }), hooks: { functions } });
    const patterns = [operation('mult', 1, '(const_int 3)'), PRODUCT];
    expect(patterns.map((pattern) => target.reservationOf(target.recognize(pattern)))).toEqual([FAST_MUL, SLOW]);
    expect(target.assumptions()).toEqual([]);
  });

  test("another core's automaton is built when it is asked about", async () => {
    const { automata, units } = await big();
    const state = automata.createState();
    expect([ALU, SIMPLE, SIMPLE, ALU].map((one) => automata.tryIssue(state, one))).toEqual([true, true, false, false]);
    expect(units.choicesOf(SIMPLE)).toEqual([{ automaton: 0, alternatives: [[{ unit: 0, cycle: 0 }]] }]);
  });
});

test.each([
  ['unknown', {}, [5, 7, 1], ['forwards_p']],
  ['defined', defining({ forwards_p: '1' }), [3, 5, 1], []],
  ['a hook', { ...defining({ forwards_p: '1' }), hooks: { guards: { forwards_p: () => false } } }, [5, 7, 1], []],
])('a guard that is %s', async (_, options, latencies, unknowns) => {
  const target = await big(options);
  const [slow, alu] = [SLOW, ALU].map((reservation) => ({ pattern: PRODUCT, reservation }));
  expect([target.latency(slow, alu), target.latency(slow, slow), target.latency(alu, alu)]).toEqual(latencies);
  expect(target.assumptions().map(({ unknown }) => unknown)).toEqual(unknowns);
});

test.each([
  [undefined, 'the target has several cores; choose one with --cpu: little, big'],
  ['bgi', "unknown core 'bgi'; did you mean 'big'? The cores are: little, big"],
  ['modle=big', "did you mean 'model'?"],
  ['big,is_simple=maybe', "attribute 'is_simple' has no value 'maybe'; the values are: no, yes"],
])('--cpu %s is a wrong call', async (cpu, message) => {
  await expect(targetOf(DESCRIPTION, { cpu })).rejects.toMatchObject({
    name: 'UsageError',
    message: expect.stringContaining(message),
  });
});
