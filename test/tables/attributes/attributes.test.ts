import { moduleOf } from '../../support/describe';

let tables;
beforeAll(async () => {
  tables = await moduleOf(
    'attributes.ts',
    `(define_attr "type" "alu,load,store" (const_string "alu"))
     (define_attr "memory" "no,yes" (if_then_else (eq_attr "type" "!load,store") (const_string "no") (const_string "yes")))
     (define_attr "size" "" (const_int 4))
     (define_attr "cost" ""
       (cond [(gt (attr "size") (const_int 4)) (mult (attr "size") (const_int 3))
              (eq_attr "alternative" "1,2") (const_int 2)] (const_int 1)))
     (define_attr "first" "" (attr "second"))
     (define_attr "second" "" (attr "first"))
     (define_asm_attributes [(set_attr "type" "store")])
     (define_delay (eq_attr "type" "load") [(const_int 1) (nil) (nil) (const_int 1) (nil) (nil)])
     (define_insn "listed" [(match_operand 0 "" "r,r,r")] "" ""
       [(set_attr "type" "store") (set_attr "type" "load, *, store")
        (set_attr_alternative "size" [(const_int 8) (const_string "*") (const_int 2)])])
     (define_insn "open" [(pc)] "" ""
       [(set (attr "type") (if_then_else (match_test "READS") (const_string "load") (const_string "store")))])
     (define_cpu_unit "u")
     (define_insn_reservation "load" 1 (eq_attr "type" "load") "u")
     (define_insn_reservation "memory" 1 (eq_attr "memory" "yes") "u")
     (define_insn_reservation "any" 1 (const_int 1) "u")`,
  );
});

test.each([
  ['type', ['load', 'alu', 'store']],
  ['memory', ['yes', 'no', 'yes']],
  ['size', [8, 4, 2]],
  ['cost', [24, 2, 2]],
])('%s by alternative', (name, values) => {
  expect([0, 1, 2].map((alternative) => tables.attributeValue(name, 1, alternative))).toEqual(values);
});

test('the first reservation whose test holds is taken', () => {
  expect([0, 1, 2].map((alternative) => tables.reservationsOf(1, alternative))).toEqual(
    [0, 2, 1].map((reservation) => [{ reservation, holds: true }]),
  );
});

test('C is unknown until the context answers, and spreads no further than it must', () => {
  expect(tables.attributeValue('type', 2, 0)).toEqual({ unknown: 'READS', among: ['load', 'store'] });
  expect(tables.attributeValue('memory', 2, 0)).toBe('yes');
  expect(tables.reservationsOf(2, 0).map(({ holds }) => holds)).toEqual([{ unknown: 'READS' }, true]);
  expect(tables.attributeValue('type', 2, 0, { evaluate: () => 0 })).toBe('store');
});

test('attributes that depend on each other are unknown', () => {
  expect(tables.attributeValue('first', 1, 0)).toEqual({ unknown: 'first' });
});

test('asm statements and delay slots', () => {
  expect([tables.attributeValue('type', -1, 0), tables.delaySlots]).toEqual(['store', 2]);
});
