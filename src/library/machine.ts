import type { Machine as Backend } from '../backend/machine/machine';
import { createMachine, ownHooksOf } from '../driver/load-backend';
import { loadTarget as load } from '../driver/load-target';
import { formatDiagnostic } from '../source/diagnostic';
import type { Hooks } from '../target/options';
import type { Target } from '../target/target';
import type { Options } from './descriptions';
import { passOnNotes } from './diagnostics';

export interface TargetOptions extends Options {
  /** A core, or `ATTRIBUTE=VALUE`, or several of these with commas between. */
  readonly cpu?: string;
  readonly hooks?: Hooks;
  /** Macros for the description's C conditions, as with `-D`. */
  readonly defines?: Readonly<Record<string, string>>;
}

/** A target with its core chosen, ready to schedule or compile any number of inputs. */
export interface Machine {
  readonly name: string;
}

interface Parts {
  readonly target: Target;
  backend(): Backend;
}

const loadedMachines = new WeakMap<Machine, Parts>();

export function partsOf(machine: Machine): Parts {
  const parts = loadedMachines.get(machine);
  if (!parts) throw new TypeError('expected a machine from loadTarget');
  return parts;
}

/** `target` is a built-in name, a description or a generated folder. Rejects with the messages that the command prints. */
export async function loadTarget(target: string, options: TargetOptions = {}): Promise<Machine> {
  const loaded = await load(target, { ...options, defines: new Map(Object.entries(options.defines ?? {})) });
  if (!loaded.target) throw new Error(loaded.diagnostics.map(formatDiagnostic).join(''));
  passOnNotes(loaded.diagnostics, options.onNote);
  const configured = loaded.target;
  const machine = { name: configured.name };
  let backend: Backend | undefined;
  loadedMachines.set(machine, {
    target: configured,
    backend: () => (backend ??= createMachine(configured, options.hooks?.backend ? options.hooks : ownHooksOf(target))),
  });
  return machine;
}
