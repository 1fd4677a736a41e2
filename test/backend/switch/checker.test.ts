// Damages each dispatch in every small way. The checker must refuse it, unless the program still does the same.
import type { PendingSwitch, RtlFunction } from '../../../src/backend/ir/function';
import { blockOf, type Block } from '../../../src/backend/ir/insn';
import { constant, valueOf } from '../../../src/backend/ir/values';
import type { Machine } from '../../../src/backend/machine/machine';
import { SwitchChecker } from '../../../src/backend/switch/checker/check';
import { contains, nodesOf } from '../../../src/rtl/query';
import type { Rtl, RtlField } from '../../../src/runtime/rtl';
import { Fault } from '../../../src/source/reporter';
import { TARGETS, compileC, failureOf, runC } from '../../support/compile';
import { casesOf, functionOf, sequence } from './sources';

/** Makes a change, and gives what undoes it. */
type Mutation = () => () => void;

const OTHER_CODES: Record<string, string[]> = {
  ...{ eq: ['ne', 'le'], ne: ['eq', 'gt'], lt: ['le', 'ltu'], le: ['lt', 'leu'], gt: ['ge', 'gtu'], ge: ['gt', 'geu'] },
  ...{ ltu: ['leu', 'lt'], leu: ['ltu', 'le'], gtu: ['geu', 'gt'], geu: ['gtu', 'ge'] },
  ...{ sign_extend: ['zero_extend'], zero_extend: ['sign_extend'], xor: ['ior'], ashift: ['lshiftrt'] },
};

const assigning =
  <Holder, Key extends keyof Holder>(holder: Holder, key: Key, value: Holder[Key]): Mutation =>
  () => {
    const old = holder[key];
    holder[key] = value;
    return () => void (holder[key] = old);
  };

/** Keeps the other parts as they are, since a pseudo must stay one object. */
function replaced(whole: Rtl, old: Rtl, fresh: Rtl): Rtl {
  if (whole === old) return fresh;
  if (!contains(whole, (part) => part === old)) return whole;
  const within = (field: RtlField): RtlField =>
    typeof field !== 'object'
      ? field
      : 'code' in field
        ? replaced(field, old, fresh)
        : field.map((one) => replaced(one, old, fresh));
  return { ...whole, fields: whole.fields.map(within) };
}

function mutationsOf(
  machine: Machine,
  func: RtlFunction,
  { block, cases, otherwise }: PendingSwitch,
  added: readonly Block[],
  kept: number,
) {
  const landing = (start: Block): Block => (start.insns.length === 0 && start.next ? landing(start.next) : start);
  const elsewhere = (target: Block) => (landing(target) === landing(otherwise) ? cases[0].target : otherwise);
  const variantsOf = (node: Rtl): Rtl[] => {
    if (node.code === 'const_int') return [-1n, 1n].map((step) => constant(valueOf(node) + step));
    if (node.code === 'label_ref' && blockOf(node)) return [{ ...node, fields: [elsewhere(blockOf(node)).label] }];
    return (OTHER_CODES[node.code] ?? []).map((code) => ({ ...node, code }));
  };
  const some = <Item>(items: ArrayLike<Item>) =>
    [...new Set([0, 1, items.length >> 1, items.length - 1])].filter((place) => place in items);
  const mutations: Mutation[] = [];
  const used = new Set<unknown>();
  for (const one of [block, ...added]) {
    if (one.next) mutations.push(assigning(one, 'next', elsewhere(one.next)));
    for (const [place, { pattern, notes }] of [...one.insns.entries()].slice(one === block ? kept : 0)) {
      mutations.push(assigning(one, 'insns', one.insns.toSpliced(place, 1)));
      for (const node of nodesOf(pattern, () => true)) {
        if (node.code === 'symbol_ref') used.add(node.fields[0]);
        const insns = variantsOf(node).flatMap(
          (variant) => machine.select(replaced(pattern, node, variant), notes) ?? [],
        );
        mutations.push(...insns.map((insn) => assigning(one, 'insns', one.insns.with(place, insn))));
      }
      const entries = notes.table?.entries ?? [];
      mutations.push(...some(entries).map((entry) => assigning(entries, entry, elsewhere(entries[entry]))));
    }
  }
  for (const item of func.module.data.flatMap(({ name, items }) => (used.has(name) ? items : []))) {
    if (item.kind === 'bytes' && item.bytes.some(Boolean))
      mutations.push(...some(item.bytes).map((at) => assigning(item.bytes, at, item.bytes[at] ^ 0x81)));
  }
  return mutations;
}

const calls = (value: number) => `return g(${value});`;
const scattered = sequence(520).map((place) => place * 61 - 9000 + ((place * place) % 23));
const SWITCHES: [string, string, number[], string][] = [
  [
    'comparisons',
    'int',
    [-7, 0, 40, 90, 700, 5000],
    `${casesOf([-7, 0, 700, 5000], calls)} case 40 ... 90: return g(2);`,
  ],
  ['a table', 'long', sequence(6, 2, 100), casesOf(sequence(6, 2, 100), calls)],
  ['bit tests', 'unsigned', sequence(6, 5, 64), `${casesOf(sequence(6, 5, 64), () => '')} return g(1);`],
  [
    'a guarded lookup',
    'signed char',
    sequence(7, 2, -60),
    `${casesOf(sequence(7, 2, -60), (value) => `text = "ab" + ${value & 2}; return ${-value * value};`)} default: return g(x);`,
  ],
  ['a hash', 'int', scattered, casesOf(scattered, (_, place) => `return ${place + 1};`)],
];

afterEach(() => jest.restoreAllMocks());

describe.each(TARGETS)('on %s', (target) => {
  test.each(SWITCHES)('the checker refuses damage to %s', async (_, type, values, cases) => {
    const probes = [...values, 2n ** 31n, 2n ** 63n, 2n ** 32n + BigInt(values[0]), 0].map((value) => `${value}UL`);
    const source = `${functionOf(cases, type)}
      int printf(const char *, ...);
      const unsigned long probes[] = { ${probes.join(', ')} };
      int main(void) {
        for (int i = 0; i < ${probes.length}; i++) for (int d = -1; d < 2; d++) printf("%d ", f(probes[i] + d) + (text ? *text : 0));
      }`;
    const { output } = await runC(source, target);

    const check = SwitchChecker.prototype.check;
    const onDispatch = (work: (mutations: Mutation[], prove: () => void) => void) =>
      jest.spyOn(SwitchChecker.prototype, 'check').mockImplementation(function (this: SwitchChecker, pending, added) {
        const kept = this['before'].get(pending.block).length;
        work(mutationsOf(this['machine'], this['func'], pending, added, kept), () => check.call(this, pending, added));
      });
    const accepted: number[] = [];
    let refused = 0;
    onDispatch((mutations, prove) =>
      mutations.forEach((mutate, place) => {
        const undo = mutate();
        try {
          prove();
          accepted.push(place);
        } catch (error) {
          expect(error).toBeInstanceOf(Fault);
          refused++;
        }
        undo();
      }),
    );
    expect((await compileC(source, target)).diagnostics).toEqual([]);
    expect(refused).toBeGreaterThan(2 * accepted.length);

    for (const place of accepted) {
      onDispatch((mutations) => mutations[place]());
      const ran = await runC(source, target);
      expect([place, failureOf(ran), ran.output]).toEqual([place, '', output]);
    }
  });
});
