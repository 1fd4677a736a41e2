// From a target to a machine that can be compiled for.
import { existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Machine } from '../backend/machine/machine';
import { checkBackendHooks } from '../target/check-hooks';
import type { ConfiguredTarget } from '../target/create';
import type { Hooks } from '../target/options';
import { UsageError } from '../target/usage-error';
import { loadHooks } from './load-modules';
import { builtInDescription, builtInTargets } from './load-built-in';
import { loadBuiltIn } from './load-target';

/** Those that come with a target: `hooks.ts` beside its description, or in its generated folder. */
export function ownHooksOf(spec: string): Hooks | undefined {
  const isFolder = statSync(spec, { throwIfNoEntry: false })?.isDirectory();
  const folder = builtInTargets().includes(spec) ? dirname(builtInDescription(spec)) : isFolder ? spec : dirname(spec);
  const path = join(folder, 'hooks.ts');
  return existsSync(path) ? loadHooks(path) : undefined;
}

/** A description with exactly the registers of a built-in target is taken for a variant of it. */
function hooksOfLikeTarget(target: ConfiguredTarget): Hooks | undefined {
  const namesOf = (registers: ReadonlyMap<string, number> | undefined): string => [...(registers ?? [])].join();
  const wanted = namesOf(target.enumeration('register_name'));
  const like = builtInTargets().find((name) => namesOf(loadBuiltIn(name).recog.enums.get('register_name')) === wanted);
  return like === undefined ? undefined : ownHooksOf(like);
}

export function createMachine(target: ConfiguredTarget, hooks: Hooks | undefined): Machine {
  const { name, delaySlots } = target;
  const backend = hooks?.backend ?? hooksOfLikeTarget(target)?.backend;
  if (!backend) {
    throw new UsageError(
      `cannot compile for ${name} without its registers and calling convention: export 'backend' from hooks.ts beside its description or in its generated folder, or from the file that --hooks names`,
    );
  }
  if (delaySlots > 0) throw new UsageError(`cannot compile for ${name}, since it has delay slots`);
  return new Machine(target, checkBackendHooks(backend));
}
