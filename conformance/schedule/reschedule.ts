import { descriptionOf } from '../gcc/sources';
import { type Block, type Machine, type ScheduleOptions, type Scheduled, library } from '../machgen';
import type { Platform } from '../cross/platforms';
import type { Sources } from '../cross/toolchain';

const machines = new Map<string, Promise<Machine>>();

/** GCC's own description of the platform, loaded once for all suites. */
export function machineOf({ port, defines }: Platform, cpu: string): Promise<Machine> {
  const key = `${port} ${cpu}`;
  const machine = machines.get(key) ?? library().loadTarget(descriptionOf(port)[1], { cpu, defines });
  machines.set(key, machine);
  return machine;
}

/** Like the library's `schedule`, but an error in the input is thrown. */
function scheduleChecked(text: string, machine: Machine, options: ScheduleOptions): Scheduled {
  const scheduled = library().schedule(text, machine, options);
  const error = scheduled.diagnostics.find(({ severity }) => severity === 'error');
  if (error) throw new Error(`machgen refuses ${options.path}: ${error.message}`);
  return scheduled;
}

/** Results by file name. */
export type Schedules = ReadonlyMap<string, Scheduled>;

export function scheduleAll(sources: Sources, machine: Machine, options: ScheduleOptions = {}): Schedules {
  return new Map(
    [...sources].map(([name, text]) => [name, scheduleChecked(text, machine, { ...options, path: `${name}.s` })]),
  );
}

export function assemblyOf(schedules: Schedules): Sources {
  return new Map([...schedules].map(([name, { assembly }]) => [name, assembly]));
}

/** A block with the file and function that it is in. */
export interface PlacedBlock extends Block {
  file: string;
  functionName: string;
}

export function blocksOf(schedules: Schedules): PlacedBlock[] {
  return [...schedules].flatMap(([file, { functions }]) =>
    functions.flatMap(({ name, blocks }) => blocks.map((block) => ({ ...block, file, functionName: name }))),
  );
}
