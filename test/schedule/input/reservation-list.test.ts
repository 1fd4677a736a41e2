import { looksLikeReservationList, readReservationList } from '../../../src/schedule/input/reservation-list';
import type { Target } from '../../../src/target/target';
import { builtIn, described, readWith, show } from './support';

let core: Target;
let rv64: Target;
beforeAll(async () => {
  const reservations = ['alu', 'load', 'store', 'divmod', 'nop'].map(
    (name) => `(define_insn_reservation "${name}" 1 (const_int 1) "unit")`,
  );
  core = await described(`(define_cpu_unit "unit")\n${reservations.join('\n')}`);
  rv64 = await builtIn('rv64');
});

const read = (text: string, target = core) => readWith(readReservationList, text, target);

test.each([
  ['alu r3 r1 r2', '(set r3 (unspec r1 r2))'],
  ['ALU r3, r1, #4 # why', '(set r3 (unspec r1))'],
  ['alu r3<-r1,r2', '(set r3 (unspec r1 r2))'],
  ['alu sum = x + y', '(set sum (unspec x y))'],
  ['divmod q, r <- a, b', '(parallel (set q (unspec a b)) (set r (unspec a b)))'],
  ['store <- r1, r2', '(unspec r1 r2)'],
  ['load r1, [r2]', '(set r1 (unspec (mem r2)))'],
  ['load r1, -8(r2)', '(set r1 (unspec (mem (plus r2 -8))))'],
  ['load r1, [r2 + 4*r3]', '(set r1 (unspec (mem (unspec r2 r3))))'],
  ['store [p + 0x10] <- r1', '(set (mem (plus p 16)) (unspec r1))'],
  ['store mem, r1', '(set (mem (scratch)) (unspec r1))'],
  ['nop', '(unspec 0)'],
])('%s', (text, pattern) => {
  const { insns, messages } = read(text);
  expect(messages).toEqual([]);
  expect(show(insns[0].pattern).replace(/:\d+/g, '')).toBe(pattern);
  expect(core.automata.reservations[insns[0].reservation].name).toBe(text.split(' ')[0].toLowerCase());
});

test('a name is one register wherever it stands, and so are its declared aliases', () => {
  expect(show(read('alu x, y, X').insns[0].pattern)).toBe('(set x:1024 (unspec y:1025 X:1024))');
  expect(show(read('int_alu a0, x10', rv64).insns[0].pattern)).toBe('(set a0:10 (unspec x10:10))');
});

test('labels are split off, and comments move with the insn after them', () => {
  const { pieces, insns } = read('; head\nloop: alu a // one\n\n# two\nalu b\nend: # done\n');
  expect(pieces.map(({ kind }) => kind)).toEqual(['comment', 'label', 'insn', 'insn', 'label']);
  expect(insns.map(({ uid, text, lines }) => [uid, text, lines])).toEqual([
    [2, 'alu a', ['\talu a // one']],
    [5, 'alu b', ['', '# two', 'alu b']],
  ]);
});

test('all faults are reported in one run', () => {
  expect(read('laod r1\nalu a <- b <- c\nload r1, [r2\nalu 1 = a\nalu a -> b').messages).toEqual([
    "1:1: error: unknown reservation 'laod'; did you mean 'load'?",
    "2:12: error: a line takes only one '<-' or '='",
    "3:10: error: unexpected '['",
    '4:7: error: a number cannot be written to',
    "5:7: error: write the results first, as in 'r3 <- r1, r2'",
  ]);
});

test('a file of something else gets one error', () => {
  expect(read('lorem ipsum\n'.repeat(50)).messages).toEqual([expect.stringContaining('50 of 50 lines')]);
});

test.each([
  ['# a list\nint_load r1, r2\nint_aul r3, r1', true],
  ['int_aul r3, r1', true],
  ['f:\n\t.text\n\tadd a0, a0, a1\n\tret', false],
  ['adid a0, a0, 1', false],
  ['(insn 1 (set (reg:DI 1) (const_int 0)))', false],
  ['', false],
])('beside patterns, %j looks like a list: %s', (text, expected) => {
  expect(looksLikeReservationList(text, rv64)).toBe(expected);
});

test('without patterns, any words look like a list', () => {
  expect(looksLikeReservationList('multiply r1, r2', core)).toBe(true);
});
