import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

process.chdir(join(__dirname, '..'));

/** Shows a command and runs it with the built machgen. */
export function machgen(...args: string[]): void {
  console.log(`\n$ machgen ${args.join(' ')}`);
  if (spawnSync(process.execPath, ['dist/cli/main.js', ...args], { stdio: 'inherit' }).status !== 0)
    process.exitCode = 1;
}
