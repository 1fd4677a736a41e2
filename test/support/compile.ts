import { compile, formatDiagnostic, loadTarget, run, type CompileOptions, type Machine } from '../../src';

export const TARGETS = ['rv64', 'aarch64'];

type Level = CompileOptions['optimize'];

const machines = new Map<string, Promise<Machine>>();

export function machineOf(target: string) {
  if (!machines.has(target)) machines.set(target, loadTarget(target));
  return machines.get(target);
}

export async function compileC(source: string, target = 'rv64', optimize: Level = '2', options: CompileOptions = {}) {
  return compile(source, await machineOf(target), { path: 'test.c', optimize, ...options });
}

export async function runC(source: string, target = 'rv64', optimize: Level = '2', options = {}) {
  return run(source, await machineOf(target), { path: 'test.c', optimize, ...options });
}

/** Empty if the program ended with status 0. */
export function failureOf({ status, diagnostics }: ReturnType<typeof run>) {
  return status === 0 ? '' : `status ${status}\n${diagnostics.map(formatDiagnostic).join('')}`;
}
