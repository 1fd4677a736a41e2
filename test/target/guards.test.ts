import { builtInGuard } from '../../src/target/guards';
import { rtl } from '../support/target';

const [RESULT, OTHER] = ['(reg:DI 1)', '(reg:DI 2)'];
const issuable = (text: string) => ({ pattern: rtl(text), reservation: 0 });
const producer = issuable(`(parallel [(set ${RESULT} (mult:DI ${OTHER} ${OTHER})) (clobber (reg:CC 66))])`);

const STORE = '(set (mem:DI A) B)';
const LOAD = '(set B (mem:DI A))';
const SHIFTED = '(set (reg:DI 3) (plus:DI (ashift:DI A (const_int 2)) B))';
const COUNTED = '(set (reg:DI 3) (plus:DI (ashift:DI (reg:DI 4) A) B))';
const ACCUMULATE = '(set (reg:DI 3) (minus:DI B (mult:DI A (reg:DI 4))))';

// Whether the guard holds with the result at A, at B, and at both.
test.each([
  ['store_data_bypass_p', STORE, [false, true, false]],
  ['store_data_bypass_p', LOAD, [false, false, false]],
  ['x_no_early_store_addr_dep', STORE, [false, true, false]],
  ['x_early_store_addr_dep', STORE, [true, false, true]],
  ['x_early_load_addr_dep_ptr', LOAD, [true, false, true]],
  ['x_early_load_addr_dep', STORE, [false, false, false]],
  ['x_agen_dep_p', STORE, [true, false, true]],
  ['x_no_early_alu_shift_dep', COUNTED, [false, true, false]],
  ['x_no_early_alu_shift_value_dep', COUNTED, [true, true, true]],
  ['x_no_early_alu_shift_value_dep', SHIFTED, [false, true, false]],
  ['x_no_early_mul_dep', ACCUMULATE, [false, true, false]],
  ['x_mac_accumulator_is_mul_result', ACCUMULATE, [false, true, false]],
  ['x_accumulator_forwarding', '(set (reg:DI 3) (fma:DI A A B))', [false, true, false]],
])('%s on %s', (name, consumer, expected) => {
  const holds = ([a, b]: string[]) =>
    builtInGuard(name)(producer, issuable(consumer.replaceAll('A', a).replaceAll('B', b)));
  const places = [
    [RESULT, OTHER],
    [OTHER, RESULT],
    [RESULT, RESULT],
  ];
  expect(places.map(holds)).toEqual(expected);
});

test('other names have no guard', () => {
  expect(builtInGuard('x_hazard_p')).toBeUndefined();
});
