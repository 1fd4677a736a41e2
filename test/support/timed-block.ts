// Schedules made by hand on small pipelines, for the tests of the checker and the views.
import { loadTarget } from '../../src/driver/load-target';
import type { Insn } from '../../src/schedule/program';
import type { Dependence, LoopDependence, ModuloSchedule, ScheduledBlock } from '../../src/schedule/result';
import { NOWHERE } from '../../src/source/file';
import type { Target } from '../../src/target/target';

export async function targetOf(description: string): Promise<Target> {
  const { target, diagnostics } = await loadTarget('p.md', { jobs: 1, readFile: () => description });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return target!;
}

/** `forms` declares the units and sets; each reservation is a name and its expression. */
export function pipelineOf(forms: string, reservations: Record<string, string>): Promise<Target> {
  const names = Object.keys(reservations);
  const lines = names.map(
    (name) => `(define_insn_reservation "${name}" 1 (eq_attr "type" "${name}") "${reservations[name]}")`,
  );
  return targetOf([`(define_attr "type" "${names}" (const_string "${names[0]}"))`, forms, ...lines].join('\n'));
}

export const dualIssue = (): Promise<Target> =>
  pipelineOf(
    `(define_automaton "issue,divide")
     (define_cpu_unit "core_slot0,core_slot1,core_memory" "issue")
     (define_cpu_unit "core_divider" "divide")
     (define_reservation "slot" "core_slot0 | core_slot1")`,
    { add: 'slot', load: 'slot + core_memory', div: 'slot, core_divider * 6' },
  );

/** An insn's text and its cycle. The first word of the text names its reservation, if there is one of that name. */
export type Timed = readonly [text: string, cycle: number];

export const dependence = (
  from: number,
  to: number,
  latency: number,
  through = 'r1',
  kind: Dependence['kind'] = 'true',
): Dependence => ({ from, to, latency, through, kind });

/** The insns issue by cycle, and within a cycle as listed. An insn's uid is its position plus 10. */
export function blockOf(
  target: Target,
  timed: readonly Timed[],
  dependences: readonly Dependence[] = [],
): ScheduledBlock {
  const insns = timed.map(([text], position): Insn => {
    const index = target.automata.reservations.findIndex(({ name }) => name === text.split(' ')[0]);
    return {
      uid: position + 10,
      kind: 'plain',
      text,
      lines: [text],
      span: NOWHERE,
      pattern: { code: 'const_int', mode: 'VOID', fields: [0n] },
      reservation: index < 0 ? undefined : index,
    };
  });
  const cycleOf = timed.map(([, cycle]) => cycle);
  const order = [...timed.keys()].sort((a, b) => cycleOf[a] - cycleOf[b]);
  const cycles = Math.max(-1, ...cycleOf) + 1;
  return {
    label: undefined,
    insns,
    dependences,
    order,
    cycleOf,
    cycles,
    cyclesBefore: cycles + 1,
    optimal: false,
    method: 'list',
  };
}

export function moduloOf(
  interval: number,
  cycleOf: readonly number[],
  dependences: readonly LoopDependence[] = [],
): ModuloSchedule {
  return {
    interval,
    cycleOf,
    dependences,
    kernel: Array.from({ length: interval }, (_, row) =>
      [...cycleOf.keys()].filter((at) => cycleOf[at] % interval === row),
    ),
    resourceBound: { interval: 1, units: [] },
    recurrenceBound: { interval: 1, insns: [] },
    copies: 1,
  };
}

/** On `dualIssue`: a stall for an operand, a full cycle, a busy port and a long wait for the divider. */
export const sampleBlock = (target: Target): ScheduledBlock => ({
  ...blockOf(
    target,
    [
      ['load r1,0(r9)', 0],
      ['add r3,r1,r2', 4],
      ['load r2,8(r9)', 1],
      ['div r4,r1,r1', 4],
      ['add r9,r9,16', 5],
      ['div r5,r3,r3', 10],
    ],
    [
      dependence(0, 1, 3),
      dependence(2, 1, 3, 'r2'),
      dependence(0, 3, 3),
      dependence(1, 5, 1, 'r3'),
      dependence(2, 4, 0, 'r9', 'anti'),
    ],
  ),
  label: '.L2',
  optimal: true,
  method: 'branch and bound',
});

/** On `dualIssue`: a sum whose recurrence takes three cycles. */
export const sampleLoop = (target: Target): ScheduledBlock => ({
  ...blockOf(
    target,
    [
      ['load r1,(r9)+', 0],
      ['add r2,r2,r1', 3],
    ],
    [dependence(0, 1, 3)],
  ),
  modulo: {
    ...moduloOf(
      3,
      [0, 3],
      [
        { ...dependence(0, 1, 3), distance: 0 },
        { ...dependence(1, 1, 3, 'r2'), distance: 1 },
      ],
    ),
    kernel: [[1, 0], [], []],
    resourceBound: { interval: 1, units: ['core_memory'] },
    recurrenceBound: { interval: 3, insns: [1] },
    copies: 2,
  },
});
