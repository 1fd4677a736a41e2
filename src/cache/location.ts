import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';

/** Where the commands keep their cache. A user without a home has none, since it is not for us to make one. */
export function cacheFolder(): string | undefined {
  const { MACHGEN_CACHE_DIR, XDG_CACHE_HOME = '', LOCALAPPDATA } = process.env;
  if (MACHGEN_CACHE_DIR) return resolve(MACHGEN_CACHE_DIR);
  if (isAbsolute(XDG_CACHE_HOME)) return join(XDG_CACHE_HOME, 'machgen');
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'machgen', 'Cache');
  const home = homeFolder();
  return home && join(home, process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'machgen');
}

function homeFolder(): string | undefined {
  try {
    const home = homedir();
    return isAbsolute(home) && existsSync(home) ? home : undefined;
  } catch {
    return undefined;
  }
}
