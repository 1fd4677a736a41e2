import { scheduleFile } from '../driver/schedule';
import type { Strategy } from '../schedule/schedule';
import { keptBytesAsLatin1 } from '../source/decode';
import { scheduleJson, type FunctionJson } from '../view/json';
import { faultsAmong, type Diagnostic } from './diagnostics';
import { partsOf, type Machine } from './machine';

export interface ScheduleOptions extends Strategy {
  /** Names the input in messages. */
  readonly path?: string;
}

export interface Scheduled {
  /** As `schedule --json` prints them. Empty if there are errors. */
  readonly functions: readonly FunctionJson[];
  /** The input in its new order. Empty if there are errors. */
  readonly assembly: string;
  readonly diagnostics: readonly Diagnostic[];
}

export function schedule(input: string | Uint8Array, machine: Machine, options: ScheduleOptions = {}): Scheduled {
  const { target } = partsOf(machine);
  const { schedule: result, diagnostics } = scheduleFile(options.path ?? '<input>', input, target, options);
  let assembly: string | undefined;
  return {
    functions: scheduleJson(result?.functions ?? [], target).functions,
    get assembly(): string {
      return (assembly ??= keptBytesAsLatin1(result?.assembly() ?? ''));
    },
    diagnostics: faultsAmong(diagnostics),
  };
}
