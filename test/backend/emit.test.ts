import { Emitter, isInsn } from '../../src/backend/emit/emitter';
import { Module, RtlFunction } from '../../src/backend/ir/function';
import { constant, highPart, lowPart, memory, plusConstant, set, symbolRef } from '../../src/backend/ir/values';
import { formatRtl } from '../../src/backend/output/dump';
import { splitInsns } from '../../src/backend/split';
import { verify } from '../../src/backend/verify';
import { rtl } from '../../src/rtl/make';
import { NOWHERE } from '../../src/source/file';
import { loadMachine } from '../support/machine';

async function begin() {
  const machine = await loadMachine('rv64');
  const func = new RtlFunction(new Module('DI'), 'f', 'external', NOWHERE);
  machine.begin(func);
  const emitter = new Emitter(machine, func, NOWHERE);
  const finish = () => {
    const entry = func.newBlock();
    func.blocks = [entry, ...emitter.finish(entry)];
    return entry;
  };
  const show = (value) => formatRtl(machine, value);
  return { machine, func, emitter, finish, show, a: func.newPseudo('DI'), b: func.newPseudo('DI') };
}

test('a nested sequence stays out of the chain until it is appended', async () => {
  const { emitter, finish, a } = await begin();
  let inner;
  const outer = emitter.sequence(() => {
    emitter.move(a, constant(1));
    inner = emitter.sequence(() => emitter.move(a, constant(2)));
    emitter.attempt(() => void emitter.move(a, constant(99)));
    emitter.move(a, constant(3));
  });
  emitter.append([...inner, ...outer].filter(isInsn));
  expect(finish().insns.map(({ operands }) => operands[1].fields[0])).toEqual([2n, 1n, 3n]);
});

test('small constants are shared, and all are extended from their mode', () => {
  expect(constant(255, 'QI')).toBe(constant(-1));
  expect(constant(2 ** 31, 'SI').fields).toEqual([-(2n ** 31n)]);
});

test('low and high parts', async () => {
  const { show, a } = await begin();
  const whole = constant(0x1234_5678_8000_0001n);
  expect([lowPart(whole, 'SI'), highPart(whole, 'HI', 'DI')].map(show)).toEqual([
    '(const_int -2147483647)',
    '(const_int 4660)',
  ]);
  expect(show(lowPart(lowPart(a, 'SI'), 'QI'))).toBe('(subreg:QI (reg:DI 1024) 0)');
  expect(lowPart(lowPart(a, 'SI'), 'DI')).toBe(a);
  expect(show(highPart(memory('DI', a, { isVolatile: true }), 'SI', 'DI'))).toBe(
    '(mem/v:SI (plus:DI (reg:DI 1024) (const_int 4)))',
  );
  expect(highPart(a, 'SI', 'DI')).toBeUndefined();
});

test('only a local symbol takes a near offset as a constant', () => {
  const codeOf = (isLocal: boolean, offset: bigint) => plusConstant(symbolRef('x', 'DI', isLocal), offset, 'DI').code;
  expect([codeOf(true, 8n), codeOf(false, 8n), codeOf(true, 1n << 40n)]).toEqual(['const', 'plus', 'plus']);
});

test('define_split replaces an insn', async () => {
  const { machine, func, emitter, finish, show, a, b } = await begin();
  emitter.named('cstoredi4', [a, rtl('ge', 'VOID'), b, constant(0)]);
  const entry = finish();
  expect([splitInsns(machine, func), splitInsns(machine, func)]).toEqual([true, false]);
  expect(entry.insns.map(({ pattern }) => show(pattern))).toEqual([
    '(set (reg:DI 1024) (lt:DI (reg:DI 1025) (const_int 0)))',
    '(set (reg:DI 1024) (xor:DI (reg:DI 1024) (const_int 1)))',
  ]);
});

describe('the verifier', () => {
  type Fixture = Awaited<ReturnType<typeof begin>>;
  const withPattern = ({ func }: Fixture, pattern) =>
    (func.blocks[0].insns[0] = { ...func.blocks[0].insns[0], pattern });
  const cases: [string, (fixture: Fixture) => unknown][] = [
    ['a pseudo is not shared', (f) => withPattern(f, set(f.a, rtl('plus', 'DI', { ...f.b }, constant(1))))],
    ['the insn is not recognized', (f) => withPattern(f, set(f.a, rtl('plus', 'DI', f.b, constant(5000))))],
    ['the insn is not recognized', (f) => withPattern(f, set(f.a, rtl('minus', 'DI', f.b, f.b)))],
    ['a scratch is shared', (f) => withPattern(f, rtl('parallel', 'VOID', Array(2).fill(rtl('scratch', 'DI'))))],
    ['is placed twice', ({ func }) => func.blocks.push(func.blocks[0])],
    ['is not placed', ({ func }) => (func.blocks[0].next = func.newBlock())],
    ['a jump is in the middle', ({ func }) => func.blocks[0].insns.reverse()],
    ['a register is not allocated', ({ machine }) => (machine.state.isAllocated = true)],
  ];
  test.each(cases)('finds that %s', async (fault, damage) => {
    const fixture = await begin();
    const { machine, func, emitter, finish, a, b } = fixture;
    emitter.named('adddi3', [a, b, constant(1)]);
    emitter.named('simple_return', [], { uses: [] });
    finish();
    verify(machine, func, 'a pass');
    damage(fixture);
    expect(() => verify(machine, func, 'a pass')).toThrow(fault);
  });
});
