import { hasCommand, run, runChecked } from './process';

export function hasApt(): Promise<boolean> {
  return hasCommand('apt-get');
}

async function isInstalled(name: string): Promise<boolean> {
  const { stdout } = await run('dpkg-query', ['--show', '--showformat=${db:Status-Status}\n', name]);
  return stdout.split('\n').includes('installed');
}

/** Installs whichever Debian packages are missing. `withoutApt` tells the user of another system what to do. */
export async function ensurePackages(names: readonly string[], withoutApt: string): Promise<void> {
  if (!(await hasApt())) throw new Error(`cannot install ${names.join(', ')}: this system has no apt. ${withoutApt}`);

  const installed = await Promise.all(names.map(isInstalled));
  const missing = names.filter((_, index) => !installed[index]);
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0) {
    throw new Error(`only root can install what is missing. Run this first: sudo apt-get install ${missing.join(' ')}`);
  }

  console.error(`Installing ${missing.join(', ')}`);
  const env = { DEBIAN_FRONTEND: 'noninteractive' };
  await runChecked('apt-get', ['update', '-qq'], { env });
  await runChecked('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...missing], { env });
}
