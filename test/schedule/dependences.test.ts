import { CALL, at, mem, reg, scheduleDump, set } from '../support/dump';

/** How the last insn depends on the first of the last block: by a kind of edge, `through others`, or `not`. */
async function relation(lines: string[]) {
  const { insns, dependences } = (await scheduleDump(lines, { keepOrder: true })).functions.at(-1).blocks.at(-1);
  const reached = new Set([0]);
  for (const { from, to } of dependences) if (reached.has(from)) reached.add(to);
  const direct = dependences.find(({ from, to }) => from === 0 && to === insns.length - 1);
  return direct?.kind ?? (reached.has(insns.length - 1) ? 'through others' : 'not');
}

const load = (from: string, to = 20) => set(reg(to), from);
const store = (to: string) => set(to, reg(21));
const symbol = (name: string) => `(symbol_ref:DI ("${name}") [flags 0x2] <var_decl 0x1 ${name}>)`;
const clobberFlags = (register: number) => `(parallel [${set(reg(register))} (clobber (reg:CC 66 cc))])`;
const ALL_MEMORY = '(mem:BLK (scratch) [0  A8])';
const storeAll = (from: string) => set(ALL_MEMORY, `(unspec:BLK [${from}] UNSPEC_ANY)`);
/** Sets the word size, shows strict aliasing, and ends the block. */
const PREAMBLE = [load(mem(at(9), '8 MEM <long> [(struct s *)_9]+0')), '.L1:'];

test.each([
  ['a result', 'true', [set(reg(5)), set(reg(6), reg(5))]],
  ['an operand', 'anti', [set(reg(6), reg(5)), set(reg(5))]],
  ['one register twice', 'output', [set(reg(5)), set(reg(5))]],
  ['different registers', 'not', [set(reg(5), reg(7)), set(reg(6), reg(7))]],
  ['the second of a pair', 'true', [set(reg(4, 'TI')), set(reg(8), reg(5))]],
  ['the register after a pair', 'not', [set(reg(4, 'TI')), set(reg(8), reg(6))]],
  ['a mode of unknown size', 'true', [set(reg(4, 'VNx64QI')), set(reg(12), reg(7))]],
  ['a subreg', 'true', [set(reg(5)), set(`(subreg:HI ${reg(5)} 0)`)]],
  ['a bit-field', 'true', [set(reg(5)), set(`(zero_extract:DI ${reg(5)} (const_int 1 [0x1]) (const_int 1 [0x1]))`)]],
  [
    'condition codes',
    'true',
    [set('(reg:CC 66 cc)', reg(5)), set(reg(6), '(eq:DI (reg:CC_NZ 66 cc) (const_int 0 [0]))')],
  ],
  ['a clobber after a use', 'anti', [set(reg(6), '(reg:CC 66 cc)'), clobberFlags(7)]],
  ['two clobbers', 'not', [clobberFlags(6), clobberFlags(7)]],
  ['a set after a clobber', 'output', [clobberFlags(6), set('(reg:CC 66 cc)')]],
  ['an auto-increment', 'true', [load(mem(`(post_inc:DI ${reg(5)})`)), set(reg(6), reg(5))]],
  ['a barrier', 'through others', [set(reg(5)), '(unspec_volatile [(const_int 0 [0])] UNSPECV_WALL)', set(reg(6))]],
  ['a call', 'through others', [set(reg(5)), CALL, set(reg(6))]],
  ['an argument', 'true', [set(reg(10)), `${CALL} | (nil) (expr_list:DI (use ${reg(10)}) (nil))`]],
  ['the jump', 'order', [set(reg(5)), 'jump (set (pc) (label_ref:DI 7))']],
])('registers: %s gives %s', async (_, expected, lines) =>
  expect(await relation([...PREAMBLE, ...lines])).toBe(expected),
);

test('registers that an insn reads side by side are wide enough for one each', async () => {
  const vector = (number) => `(reg:V4SI ${32 + number} v${number})`;
  const pair = [set(vector(4)), set(vector(8), vector(5))];
  expect(await relation([...PREAMBLE, ...pair])).toBe('true');
  expect(await relation([set(vector(0), `(plus:V4SI ${vector(0)} ${vector(1)})`), ...PREAMBLE, ...pair])).toBe('not');
});

test.each([
  ['one address', 'true', [store(mem(at(5, 8))), load(mem(at(5, 8)))]],
  ['overlapping bytes', 'anti', [load(mem(at(5, 8))), store(mem(at(5, 12)))]],
  ['neighbours', 'not', [store(mem(at(5, 0))), store(mem(at(5, 8)))]],
  ['two loads', 'not', [load(mem(at(5))), load(mem(at(5)), 22)]],
  ['unknown pointers', 'output', [store(mem(at(5))), store(mem(at(6, 8)))]],
  ['one address through a copy', 'true', [store(mem(at(5, 8))), set(reg(6), at(5, 8)), load(mem(at(6)))]],
  ['neighbours through a copy', 'not', [store(mem(at(5, 0))), set(reg(6), at(5, 8)), load(mem(at(6)))]],
  ['a base that was loaded anew', 'true', [store(mem(at(5, 0))), load(mem(at(5, 16)), 5), load(mem(at(5, 8)))]],
  ['two volatile loads', 'order', [load(mem(at(5), '0 ', '/v:DI')), load(mem(at(5, 8), '0 ', '/v:DI'), 22)]],
  ['read-only memory', 'not', [store(mem(at(5))), load(mem(at(6), '0 ', '/u:DI'))]],
  ['all of memory', 'true', ['(clobber (mem:BLK (scratch) [0  A8]))', load(mem(at(2)))]],
  ['two symbols', 'not', [store(mem(symbol('a'))), load(mem(symbol('b')))]],
  ['two names of one symbol', 'true', ['\t.set\tb,a', store(mem(symbol('a'))), load(mem(symbol('b')))]],
  ['the stack and a symbol', 'not', [store(mem(at(2))), load(mem(symbol('b')))]],
  ['the stack and an argument', 'not', [store(mem(at(2), '0 local+0')), load(mem(at(5), '0 p_1(D)->x+0'))]],
  ['the stack and any pointer', 'true', [store(mem(at(2), '0 local+0')), load(mem(at(5), '0 p_1->x+0'))]],
  ['a spill and any pointer', 'not', [store(mem(at(8), '3 %sfp+-8')), load(mem(at(5), '0 p_1->x+0'))]],
  ['locals that may share a slot', 'true', [store(mem(at(5), '0 a[i_1]+0')), load(mem(at(6), '0 b[i_2]+0'))]],
  ['a static and another variable', 'not', ['a:', store(mem(at(5), '0 a[i_1]+0')), load(mem(at(6), '0 b[i_2]+0'))]],
  [
    'two scalar types',
    'not',
    [store(mem(at(5), '1 MEM[(long int *)_1]+0')), load(mem(at(6), '2 MEM[(double *)_2]+0'))],
  ],
  [
    'a store after another type',
    'anti',
    [load(mem(at(6), '2 MEM[(double *)_2]+0')), store(mem(at(5), '1 MEM[(long int *)_1]+0'))],
  ],
  [
    'a set that may be a structure',
    'true',
    [store(mem(at(5), '4 *p_1+0')), load(mem(at(6), '1 MEM[(long int *)_2]+0'))],
  ],
  [
    'a structure that is computed with',
    'true',
    [store(mem(at(5), '1 MEM[(long int *)_1]+0')), set(reg(20), `(plus:DI ${mem(at(6), '3 wrapper+0')} ${reg(7)})`)],
  ],
  [
    'a pointer inside a structure',
    'true',
    [store(mem(at(5), '3 MEM <int *> [(struct s *)_1]+0', '/f:DI')), load(mem(at(6), '1 MEM[(long int *)_2]+0'))],
  ],
  [
    'scalars stored as a vector',
    'not',
    [store(mem(at(5), '3 MEM <vector(2) int> [(int *)_1]+0')), load(mem(at(6), '1 MEM[(long int *)_2]+0'))],
  ],
  [
    'a pointer under another name',
    'true',
    [store(mem(at(5), '3 MEM[(voidp *)_1]+0', '/f:DI')), load(mem(at(6), '5 *q_1+0', '/f:DI'))],
  ],
  ['two pointer types', 'true', [store(mem(at(5), '4 *p_1+0', '/f:DI')), load(mem(at(6), '5 *q_1+0', '/f:DI'))]],
  ['two members', 'not', [store(mem(at(5), '4 p_1->a+0', '/f:DI')), load(mem(at(6), '5 q_1->b+0', '/f:DI'))]],
  ['members behind one pointer', 'not', [store(mem(at(5), '4 p_1->a.x+0')), load(mem(at(6), '5 p_1->b+0'))]],
  ['members behind two pointers', 'true', [store(mem(at(5), '4 p_1->a+0')), load(mem(at(6), '5 p_2->b+0'))]],
  ['a member and its member', 'true', [store(mem(at(5), '4 p_1(D)->a+0')), load(mem(at(6), '5 p_1(D)->a.b+0'))]],
  ['members of an argument', 'not', [store(mem(at(5), '4 p_1(D)->a+0')), store(mem(at(6), '5 p_1(D)->b+0'))]],
  ['members that a loop may overlay', 'output', [store(mem(at(5), '4 p_1->a+0')), store(mem(at(6), '5 p_1->b+0'))]],
  [
    'members of a union',
    'true',
    [store(mem(at(5), '4 p_1(D)->a+0', '/j:DI')), load(mem(at(6), '4 p_1(D)->b+0', '/j:DI'))],
  ],
  ['members without types', 'true', [store(mem(at(5), '0 p_1(D)->a+0')), load(mem(at(6), '0 p_1(D)->b+0'))]],
  ['a base class and a member', 'true', [store(mem(at(5), '4 p_1(D)->D.7+0')), load(mem(at(6), '5 p_1(D)->b+0'))]],
  ['an argument and a stack tie', 'not', [store(mem(at(5), '0 p_1(D)->x+0')), storeAll(reg(2))]],
  ['a stack tie and a symbol', 'not', [storeAll(reg(2)), load(mem(symbol('a')))]],
  ['any pointer and a stack tie', 'anti', [load(mem(at(5), '0 p_1->x+0')), storeAll(reg(2))]],
  ['the stack and a stack tie', 'anti', [load(mem(at(2))), storeAll(reg(2))]],
  ['an argument and a fence', 'true', [store(mem(at(5), '0 p_1(D)->x+0')), storeAll(ALL_MEMORY)]],
  ['an argument and an unknown store', 'output', [store(mem(at(5), '0 p_1(D)->x+0')), storeAll(reg(7))]],
  ['brackets in a string', 'true', [store(mem(at(5), '0 MEM[(char *)"])"]+0')), load(mem(at(6)))]],
])('memory: %s gives %s', async (_, expected, lines) => expect(await relation([...PREAMBLE, ...lines])).toBe(expected));

describe('types count only in a function that shows strict aliasing', () => {
  const punning = [store(mem(at(5), '1 MEM[(long int *)_1]+0')), load(mem(at(6), '2 MEM[(double *)_2]+0'))];
  test.each([
    ['8 MEM <long> [(struct s *)_9]+0', '.L1:', 'not'],
    ['8 MEM[(int *)p_9 + i_8 * 4]+0', '.L1:', 'not'],
    ['8 MEM <long> [(struct s *)_9]+0', 'next_function:', 'true'],
    ['0 MEM <long> [(struct s *)_9]+0', '.L1:', 'true'],
    ['8 MEM[(int *)p_9 + 4B]+0', '.L1:', 'true'],
  ])('[%s] and then %s gives %s', async (attributes, label, expected) =>
    expect(await relation([load(mem(at(9), attributes)), label, ...punning])).toBe(expected),
  );
});

describe('a base that was set before the block', () => {
  const BRANCH = `jump (set (pc) (if_then_else (eq ${reg(7)} (const_int 0 [0])) (label_ref:DI 7) (pc)))`;
  const copy = set(reg(8), at(9, 4096));
  const keeps = [8, 9].map((saved) => `/f ${set(mem(at(2, 8 * saved), '9 '), reg(saved))}`);
  const stores = [store(mem(at(9))), store(mem(at(8)))];
  test.each([
    ['before branches', 'not', [copy, BRANCH, load(mem(at(5))), BRANCH]],
    ['to the same address', 'output', [set(reg(8), reg(9)), BRANCH]],
    ['and changed since', 'output', [copy, BRANCH, load(mem(at(5)), 8), BRANCH]],
    ['before a label', 'output', [copy, BRANCH, '.L1:']],
    ['before inline assembly', 'output', [copy, BRANCH, '#APP', '\tnop', '#NO_APP']],
    ['before a call that keeps it', 'not', [...keeps, copy, CALL, BRANCH]],
    ['before a call that may change it', 'output', [copy, CALL, BRANCH]],
  ])('%s gives %s', async (_, expected, lines) => expect(await relation([...lines, ...stores])).toBe(expected));
});

test('an access through a copy of the stack pointer stays before the frame is freed', async () => {
  const { functions } = await scheduleDump([set(reg(5), at(2, 8)), load(mem(at(5))), set(reg(2), at(2, 16))]);
  expect(functions[0].blocks[0].dependences).toContainEqual(
    expect.objectContaining({ from: 1, to: 2, through: 'the stack pointer' }),
  );
});

describe('calls', () => {
  const save = `/f ${set(mem(at(2), '9 '), reg(8))}`;
  const keepAcross = [CALL, set(reg(10), reg(8)), '.L1:'];
  const crossing = [CALL, set(reg(8), at(8, 1))];
  test.each([
    ['saved and kept across a call', 'not', [save, ...keepAcross, ...crossing]],
    ['only kept across a call', 'order', [...keepAcross, ...crossing]],
    ['only saved', 'order', [save, '.L1:', CALL, set(reg(8))]],
    [
      'saved, but in a division that may trap',
      'order',
      [save, ...keepAcross, CALL, set(reg(8), `(div:DI ${reg(8)} ${reg(8)})`)],
    ],
    [
      'saved, but the call returns twice',
      'order',
      [save, ...keepAcross, `${CALL} | (expr_list:REG_SETJMP (const_int 0 [0]) (nil))`, crossing[1]],
    ],
  ])('a register that is %s gives %s', async (_, expected, lines) => expect(await relation(lines)).toBe(expected));
});
