import { stripVTControlCharacters } from 'node:util';
import type { Dependence, ScheduledBlock } from '../../src/schedule/result';
import type { Target } from '../../src/target/target';
import { tagOf } from '../../src/view/phrases';
import { formatTimeline } from '../../src/view/terminal';
import { blockOf, dependence, dualIssue, moduloOf, pipelineOf, sampleBlock, sampleLoop } from '../support/timed-block';

let core: Target;
beforeAll(async () => {
  core = await dualIssue();
});

const show = (block: ScheduledBlock, target = core, options = {}) =>
  formatTimeline([{ name: 'f', blocks: [block] }], target, { colour: false, width: 100, ...options });

test('a block is cycles against units, with the cause of each stall', () => {
  expect(`\n${show(sampleBlock(core))}`).toMatchInlineSnapshot(`
   "
   f, .L2: 11 cycles (12 before), optimal, by branch and bound

   cycle  slot0 slot1 memory divider  insn
       0    A     ·     A       ·     A  load r1,0(r9)
       1    B     ·     B       ·     B  load r2,8(r9)  waits for core_memory, held by A
     2-3    ·     ·     ·       ·     stall ×2: C waits for r2 from load r2,8(r9) [B], latency 3
       4    C     D     ·       ·     C  add r3,r1,r2
                                      D  div r4,r1,r1
       5    E     ·     ·       D     E  add r9,r9,16
     6-9    ·     ·     ·       D     stall ×4: F waits for core_divider, held by div r4,r1,r1 [D]
      10    F     ·     ·       D     F  div r5,r3,r3
   11-16    ·     ·     ·       F     (after the last issue)

   total: 6 insns in 11 cycles (12 before), 6 stalled; 1 of 1 block proved optimal
   "
  `);
});

test('a kernel shows its stages, its bounds and its own stalls', () => {
  expect(`\n${show(sampleLoop(core))}`).toMatchInlineSnapshot(`
   "
   f: 4 cycles (5 before), by list scheduling

   cycle  slot0 memory  insn
       0    A     A     A  load r1,(r9)+
     1-2    ·     ·     stall ×2: B waits for r1 from load r1,(r9)+ [A], latency 3
       3    B     ·     B  add r2,r2,r1

   f, kernel: initiation interval (II) 3, bound by a recurrence; 2 stages
     The units allow II 1, set by core_memory.
     The dependences allow II 3, set by the cycle through add r2,r2,r1 [B].
     Assumes register renaming, with 2 copies of the kernel.

   cycle  slot0 slot1 memory  stage  insn
       0    B     A     A         1  B  add r2,r2,r1
                                  0  A  load r1,(r9)+
     1-2    ·     ·     ·     stall ×2: B waits for r1 from load r1,(r9)+ [A], latency 3

   total: 2 insns in 4 cycles (5 before), 2 stalled
   "
  `);
});

test('a narrow terminal gets a staircase of heads and wrapped causes', () => {
  const text = show(sampleBlock(core), core, { width: 50 });
  expect(text).toContain('       slot0\n       │ slot1\n       │ │ memory\n');
  expect(text.split('\n').filter(({ length }) => length > 50)).toEqual([]);
  expect(text.replace(/\s+/g, ' ')).toContain('waits for core_divider, held by div r4,r1,r1 [D]');
});

test.each<[Dependence['kind'], string, string]>([
  ['true', 'memory', 'B waits for memory written by add one [A], latency 2'],
  ['anti', 'r1', 'B waits to overwrite r1, read by add one [A], latency 2'],
  ['output', 'r1', 'B waits to overwrite r1, written by add one [A], latency 2'],
  ['order', 'call', 'B must follow add one [A] (call), latency 2'],
])('words a %s dependence through %s', (kind, through, words) => {
  expect(
    show(
      blockOf(
        core,
        [
          ['add one', 0],
          ['add two', 2],
        ],
        [dependence(0, 1, 2, through, kind)],
      ),
    ),
  ).toContain(words);
});

test('a stall that outlasts its operand names both causes in turn', () => {
  const text = show(
    blockOf(
      core,
      [
        ['div a', 0],
        ['div b', 6],
      ],
      [dependence(0, 1, 3)],
    ),
  );
  expect(text).toMatch(/ 1-2 .* B waits for r1 from div a \[A\].*\n +3-5 .* B waits for core_divider, held by div a/);
});

test('a set that forbids an insn is named', async () => {
  const target = await pipelineOf('(define_cpu_unit "read,write") (exclusion_set "read" "write")', {
    load: 'read',
    store: 'write * 2',
  });
  expect(
    show(
      blockOf(target, [
        ['store', 0],
        ['load', 2],
      ]),
      target,
    ),
  ).toContain('B may not use read beside write, held by store [A]');
});

test('under ndfa an insn is shown on the unit that leaves room for the next', async () => {
  const target = await pipelineOf('(automata_option "ndfa") (define_cpu_unit "x,y")', { any: 'x | y', only: 'x' });
  expect(
    show(
      blockOf(target, [
        ['any', 0],
        ['only', 0],
      ]),
      target,
    ),
  ).toContain('    0  B A  A  any\n');
});

test('says which bound sets the interval, or that neither does', () => {
  const loop = (interval: number) => ({
    ...blockOf(core, [['div a', 0]]),
    modulo: { ...moduloOf(interval, [0]), resourceBound: { interval: 6, units: ['core_divider'] } },
  });
  expect(show(loop(6))).toMatch(/\(II\) 6, bound by a resource.*\n.*II 6, set by core_divider/);
  expect(show(loop(6))).toContain('stall ×5: A waits for core_divider');
  const tied = { ...loop(6).modulo, recurrenceBound: { interval: 6, insns: [0] } };
  expect(show({ ...loop(6), modulo: tied })).toContain('bound by a resource and a recurrence');
  expect(show(loop(7))).toContain('(II) 7, above both bounds');
});

test('marks an insn without a reservation, and copes with no insns at all', () => {
  expect(show(blockOf(core, [['mystery', 0]]))).toContain('A  mystery  no reservation');
  expect(show(blockOf(core, []))).toContain('total: 0 insns in 0 cycles');
});

test('colour changes nothing else', () => {
  const coloured = show(sampleBlock(core), core, { colour: true });
  expect(coloured).toContain('\x1b[31mstall');
  expect(stripVTControlCharacters(coloured)).toBe(show(sampleBlock(core)));
});

test('control characters in the input do not reach the terminal', () => {
  const noisy = 'x\x1b[2J\x9b\r\t\u202ey';
  const block = {
    ...blockOf(
      core,
      [
        [`add ${noisy}`, 0],
        ['add', 3],
      ],
      [dependence(0, 1, 3, noisy)],
    ),
    label: noisy,
  };
  const text = formatTimeline([{ name: noisy, blocks: [block] }], core, { colour: false, width: 100 });
  expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cf}]/u);
});

test('tags never repeat', () => {
  expect([0, 25, 26, 701, 702].map(tagOf)).toEqual(['A', 'Z', 'AA', 'ZZ', 'AAA']);
});

test('a full cycle passes without remark, but a busy port does not', async () => {
  const single = await pipelineOf('(define_cpu_unit "issue")', { add: 'issue' });
  expect(
    show(
      blockOf(single, [
        ['add', 0],
        ['add', 1],
      ]),
      single,
    ),
  ).not.toContain('waits');
  expect(
    show(
      blockOf(core, [
        ['add', 0],
        ['load', 0],
        ['load', 1],
      ]),
    ),
  ).not.toContain('waits');
  expect(
    show(
      blockOf(core, [
        ['load', 0],
        ['load', 1],
      ]),
    ),
  ).toContain('waits for core_memory, held by A');
});

test('a stall is stated once, though the units change under it', async () => {
  const target = await pipelineOf('(define_cpu_unit "x,y")', { add: 'x, y' });
  const text = show(
    blockOf(
      target,
      [
        ['add', 0],
        ['add', 4],
      ],
      [dependence(0, 1, 4)],
    ),
    target,
  );
  expect(text).toContain('    1  · A  stall ×3: B waits for r1 from add [A], latency 4\n  2-3  · ·    ⋮\n');
});

test('a head keeps its prefix where the rest would pass for a tag', async () => {
  const target = await pipelineOf('(define_cpu_unit "core_7_A,core_7_B")', { add: 'core_7_A + core_7_B' });
  expect(show(blockOf(target, [['add', 0]]), target)).toContain('cycle  core_7_A core_7_B  insn');
});
