// The judges of the unwind suite must see what they are there to see.
import { AARCH64, type Platform, RISCV } from '../../conformance/cross/platforms';
import { auditFrames } from '../../conformance/unwind/audit';
import { misplacedInsns } from '../../conformance/unwind/source-lines';

const SOUND = new Map([
  [
    RISCV,
    'addi sp,sp,-16; .cfi_def_cfa_offset 16; sd ra,8(sp); sd s0,0(sp); .cfi_offset 1, -8; .cfi_offset 8, -16; ' +
      'mv s0,a0; call g; ld ra,8(sp); .cfi_restore 1; add a0,a0,s0; ld s0,0(sp); .cfi_restore 8; ' +
      'addi sp,sp,16; .cfi_def_cfa_offset 0; jr ra',
  ],
  [
    AARCH64,
    'cbz x0, .L2; stp x29, x30, [sp, -32]!; .cfi_def_cfa_offset 32; .cfi_offset 29, -32; .cfi_offset 30, -24; ' +
      'str d8, [sp, 16]; .cfi_offset 72, -16; fmov d8, d0; bl g; ldr d8, [sp, 16]; ldp x29, x30, [sp], 32; ' +
      '.cfi_restore 30; .cfi_restore 29; .cfi_restore 72; .cfi_def_cfa_offset 0; .L2:; ret',
  ],
]);

function faultsOf(platform: Platform, body: string): string[] {
  const lines = ['.type f, @function', 'f:', '.cfi_startproc', ...body.split('; '), '.cfi_endproc'];
  return [...auditFrames(platform, lines.join('\n')).faults.keys()];
}

/** Moves the first statement to just after the second. */
function moved(platform: Platform, statement: string, anchor: string): string {
  return (SOUND.get(platform) ?? '').replace(`${statement}; `, '').replace(anchor, `${anchor}; ${statement}`);
}

test('sound tables have no faults', () => {
  for (const [platform, body] of SOUND) expect(faultsOf(platform, body)).toEqual([]);
});

test.each([
  ['a late frame address', RISCV, '.cfi_def_cfa_offset 16', 'sd ra,8(sp)', 'the frame address'],
  ['a save announced early', RISCV, 'sd s0,0(sp)', '.cfi_offset 8, -16', 'register 8'],
  ['a save announced late', RISCV, '.cfi_offset 8, -16', 'call g', 'register 8'],
  ['a restore announced early', RISCV, 'ld ra,8(sp)', 'add a0,a0,s0', 'register 1'],
  ['a slot under the stack pointer', RISCV, '.cfi_restore 8', 'jr ra', 'register 8'],
  ['a float saved late', AARCH64, '.cfi_offset 72, -16', 'bl g', 'register 72'],
  ['a frame popped early', AARCH64, 'ldr d8, [sp, 16]', 'ldp x29, x30, [sp], 32', 'the frame address'],
])('%s is found', (_, platform, statement, anchor, subject) => {
  expect(faultsOf(platform, moved(platform, statement, anchor))).toContain(`f loses ${subject}`);
});

test('an insn that leaves its .loc behind is found', () => {
  const [first, second] = [1, 2].map((uid) => [`\t.loc 1 ${uid}0 3`, `#(insn ${uid} 0 0 (const_int 0))\n\tnop`]);
  const text = (...lines: string[]) => ['\t.type f, @function', ...lines].join('\n');
  const before = text(...first, ...second);
  expect(misplacedInsns(before, text(...second, ...first))).toEqual([]);
  expect(misplacedInsns(before, text(first[0], ...second, first[1]))).toEqual([
    'insn 1 of f was at .loc 1 10 3 and is at 1 20 3',
  ]);
});
