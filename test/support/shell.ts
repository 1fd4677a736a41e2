import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { MACHGEN, scratchFolder, workspace } from './cli';

interface Finished {
  status: number | null;
  /** Standard output and error, as a terminal would mingle them. */
  output: string;
}

/** A workspace in which a shell finds `machgen`, and git needs no set-up. */
export function shellWorkspace(files: Record<string, string> = {}) {
  const space = workspace(files);
  const bin = scratchFolder();
  writeFileSync(join(bin, 'machgen'), '#!/bin/sh\nexec "$TEST_NODE" "$TEST_MACHGEN" "$@"\n', { mode: 0o755 });
  const env = {
    ...space.env,
    PATH: `${bin}${delimiter}${process.env.PATH}`,
    TEST_NODE: process.execPath,
    // To try an installed copy, name its command in this variable.
    TEST_MACHGEN: process.env.TEST_MACHGEN ?? MACHGEN,
    npm_command: undefined,
    GIT_CONFIG_GLOBAL: '/dev/null',
    ...Object.fromEntries(
      ['AUTHOR', 'COMMITTER'].flatMap((role) => [
        [`GIT_${role}_NAME`, 'test'],
        [`GIT_${role}_EMAIL`, 'test@example.org'],
      ]),
    ),
  };
  const sh = (line: string) =>
    new Promise<Finished>((resolve, reject) => {
      let output = '';
      const shell = spawn('sh', ['-c', `exec 2>&1\n${line}`], {
        cwd: space.folder,
        env,
        stdio: ['ignore', 'pipe', 'ignore'],
      });
      shell.stdout.setEncoding('utf8').on('data', (text: string) => (output += text));
      shell.on('error', reject).on('close', (status) => resolve({ status, output }));
    });
  return { ...space, bin, env, sh };
}
