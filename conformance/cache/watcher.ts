import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { commandArgs } from '../machgen';

/** Starts a command with `--watch`. */
export function startWatching(args: readonly string[], cwd: string, cache: string) {
  const env = { ...process.env, MACHGEN_CACHE_DIR: cache };
  const child = spawn(process.execPath, commandArgs([...args, '--watch']), {
    cwd,
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const ended = once(child, 'exit');
  const lines = createInterface({ input: child.stderr })[Symbol.asyncIterator]();
  return {
    /** The messages of the next run, with the line that closes it. */
    async nextRun(): Promise<string> {
      let text = '';
      while (!text.endsWith('; watching\n')) {
        const { done, value } = await lines.next();
        if (done) throw new Error(`machgen stopped watching\n${text}`);
        text += `${value}\n`;
      }
      return text;
    },
    /** As by Ctrl-C. Gives the status. */
    async stop(): Promise<number | null> {
      child.kill('SIGINT');
      return (await ended)[0];
    },
  };
}
