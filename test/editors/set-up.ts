import { chmodSync, cpSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { MACHGEN, ROOT, workspace } from '../support/cli';

/** The first block of code under a heading of the manual's page. */
export function linesUnder(heading: string): string {
  const page = readFileSync(join(ROOT, 'docs/editors.md'), 'utf8');
  return /```\w+\n([^]*?)```/.exec(page.split(`### ${heading}`)[1])![1];
}

/** A copy of rv64 beside a README, and an environment with `machgen` on its path and a home of its own. */
export function editorHome(files: Record<string, string>) {
  const home = workspace({
    ...files,
    'rv64/README.md': '# A port\n\n```\n(define_attr "type" "" (const_int 0))\n```\n',
    'gcc/config/README.md': 'Ports live here.\n',
    'bin/machgen': `#!/bin/sh\nexec '${process.execPath}' '${MACHGEN}' "$@"\n`,
  });
  chmodSync(home.path('bin/machgen'), 0o755);
  cpSync(join(ROOT, 'md/rv64'), home.path('rv64'), { recursive: true });
  return {
    ...home,
    env: { HOME: home.folder, PATH: home.path('bin') + delimiter + process.env.PATH, LANG: 'C.UTF-8' },
  };
}
