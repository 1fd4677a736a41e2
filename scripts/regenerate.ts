// Runs `machgen generate` on each of our own targets, with the flags given.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(join(__dirname, '..'));

for (const target of readdirSync('md')) {
  const args = ['generate', `md/${target}/${target}.md`, '-o', `generated/${target}`, ...process.argv.slice(2)];
  console.log(`\n$ machgen ${args.join(' ')}`);
  if (spawnSync(process.execPath, ['dist/cli/main.js', ...args], { stdio: 'inherit' }).status !== 0)
    process.exitCode = 1;
}
