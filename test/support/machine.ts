import { createMachine, ownHooksOf } from '../../src/driver/load-backend';
import { loadTarget } from '../../src/driver/load-target';

export async function loadMachine(name: string) {
  return createMachine((await loadTarget(name)).target, ownHooksOf(name));
}
