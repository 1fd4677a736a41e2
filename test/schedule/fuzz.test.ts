import fc from 'fast-check';
import { loadTarget } from '../../src/driver/load-target';
import { scheduleFile } from '../../src/driver/schedule';
import { formatTimeline } from '../../src/view/terminal';
import { CALL, at, dumpOf, mem, reg, set } from '../support/dump';

const PATTERNS = [
  `/f ${set(mem(at(2, 8), '9 '), reg(8))}`,
  set(reg(5), at(5, 8)),
  set(reg(6), mem(at(5, 16), '3 p_1(D)->x+0')),
  `(parallel [${set(reg(7), `(unspec:DI [${reg(6)} repeated x2] 3)`)} (clobber (reg:CC 66 cc))])`,
  `${CALL} | (nil) (expr_list:DI (use ${reg(10)}) (nil))`,
  'jump (set (pc) (if_then_else (ne (reg:DI 5 t0) (const_int 0 [0])) (label_ref:DI 7) (pc)))',
];
const SAMPLES = [
  dumpOf(['f:', '\t.loc 1 2 3', PATTERNS[0], '\t.cfi_offset 8, -8', '.L7:', ...PATTERNS.slice(1)]).replace(
    /\{(any|load)\}/g,
    '{nop}',
  ),
  PATTERNS.map(
    (pattern) =>
      `${pattern.replace(/^\S+ (?=\()| \| .*/g, (part) => (part.startsWith('(') ? part : ''))} ; reservation: alu`,
  ).join('\n'),
  'f:\n1: ld t0, 8(a0); addi a0, a0, 8 # step\n.cfi_def_cfa_offset 16\nsd t0, -8(a0)\nbne a0, a1, 1b\n',
  'loop:\nload r1 <- [r2]\nmul r3, r1, r1\nstore [r2] <- r3\n',
].map((text) => text.match(/\s+|\w+|[^]/g));
const PIECES = [
  ...new Set(SAMPLES.flat()),
  '',
  '(nil)',
  '[]',
  '99999999999999999999',
  'cond_exec',
  'post_inc',
  'subreg',
  'BLK',
];

test('damaged input gets a schedule or located messages, never a crash', async () => {
  const { target } = await loadTarget('rv64', {});
  const outcomes = { scheduled: 0, refused: 0 };
  const edit = fc.tuple(fc.nat(), fc.nat({ max: 3 }), fc.constantFrom(...PIECES));
  fc.assert(
    fc.property(fc.constantFrom(...SAMPLES), fc.array(edit, { maxLength: 3 }), (sample, edits) => {
      const damaged = [...sample];
      for (const [at, removed, inserted] of edits) damaged.splice(at % damaged.length, removed, inserted);
      const text = damaged.join('');
      const { schedule, diagnostics } = scheduleFile('in', text, target, { modulo: true, adjustOffsets: true });
      for (const { line, sourceLine, message } of diagnostics) {
        expect([sourceLine, message]).toEqual([
          text.split('\n')[line - 1],
          expect.not.stringContaining('bug in machgen'),
        ]);
      }
      outcomes[schedule ? 'scheduled' : 'refused']++;
      if (schedule)
        expect(
          formatTimeline(schedule.functions, target, { colour: false, width: 100 }) + schedule.assembly(),
        ).not.toContain('undefined');
    }),
    { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 600), unbiased: true },
  );
  expect(Math.min(outcomes.scheduled, outcomes.refused)).toBeGreaterThan(80);
}, 600_000);
