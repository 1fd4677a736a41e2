// What `schedule --json` prints. Its fields are a promise: they may grow but not change.
import type { Method, ModuloSchedule, ScheduledBlock, ScheduledFunction } from '../schedule/result';
import { keptBytesAsLatin1 } from '../source/decode';
import type { Target } from '../target/target';
import { stageCount, stageOf } from './runs';
import { boundBy } from './summary';

interface ScheduleJson {
  readonly version: 1;
  readonly functions: readonly FunctionJson[];
}

export interface FunctionJson {
  readonly name: string;
  readonly blocks: readonly BlockJson[];
}

export interface BlockJson {
  readonly label: string | null;
  readonly cycles: number;
  readonly cyclesBefore: number;
  readonly optimal: boolean;
  readonly method: Method;
  /** In order of issue. */
  readonly insns: readonly {
    readonly uid: number;
    readonly text: string;
    readonly cycle: number;
    readonly reservation: string | null;
    /** The reservation's expression as written. */
    readonly units: string | null;
  }[];
  readonly modulo?: ModuloJson;
}

interface ModuloJson {
  readonly interval: number;
  /** Which bound is the greater; `resource` if they are equal. */
  readonly boundBy: 'resource' | 'recurrence';
  readonly resourceBound: number;
  readonly recurrenceBound: number;
  readonly stages: number;
  readonly copies: number;
  readonly kernel: readonly (readonly { readonly uid: number; readonly stage: number }[])[];
}

export const scheduleJson = (functions: readonly ScheduledFunction[], target: Target): ScheduleJson => ({
  version: 1,
  functions: functions.map(({ name, blocks }) => ({
    name: keptBytesAsLatin1(name),
    blocks: blocks.map((block) => blockJson(block, target)),
  })),
});

function blockJson(block: ScheduledBlock, { automata, units }: Target): BlockJson {
  const { label, cycles, cyclesBefore, optimal, method, modulo } = block;
  const insns = block.order.map((position) => {
    const { uid, text, reservation } = block.insns[position];
    return {
      uid,
      text: keptBytesAsLatin1(text),
      cycle: block.cycleOf[position],
      reservation: reservation === undefined ? null : automata.reservations[reservation].name,
      units: reservation === undefined ? null : units.expressionOf(reservation),
    };
  });
  const json = {
    label: label === undefined ? null : keptBytesAsLatin1(label),
    cycles,
    cyclesBefore,
    optimal,
    method,
    insns,
  };
  return modulo ? { ...json, modulo: moduloJson(block, modulo) } : json;
}

const moduloJson = ({ insns }: ScheduledBlock, modulo: ModuloSchedule): ModuloJson => ({
  interval: modulo.interval,
  boundBy: boundBy(modulo),
  resourceBound: modulo.resourceBound.interval,
  recurrenceBound: modulo.recurrenceBound.interval,
  stages: stageCount(modulo),
  copies: modulo.copies,
  kernel: modulo.kernel.map((row) =>
    row.map((position) => ({ uid: insns[position].uid, stage: stageOf(modulo, position) })),
  ),
});
