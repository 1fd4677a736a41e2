import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { printable } from '../source/diagnostic';
import { STATUS, printFileError } from './status';
import { touchingOutput, writeFiles } from './write';

const STARTER = join(__dirname, '../../starter');
const [DESCRIPTION, SAMPLE] = ['core.md', 'sample.s'];

/** As a shell needs it, and never to be taken for a flag. */
function shellWord(path: string): string {
  const word = printable(path.startsWith('-') ? `./${path}` : path);
  if (/^[\p{L}\p{M}\p{N}_./:+-]+$/u.test(word)) return word;
  return process.platform === 'win32' ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}

function nextSteps(folder: string): string {
  const word = (name: string): string => shellWord(join(folder, name));
  // Whoever came through npx may have no machgen on the PATH.
  const machgen = process.env.npm_command === 'exec' ? 'npx machgen' : 'machgen';
  return [
    `Wrote a description, ${word(DESCRIPTION)}, and code for it, ${word(SAMPLE)}. Next:`,
    '',
    `  ${machgen} schedule ${word(SAMPLE)} --target ${word(DESCRIPTION)}`,
    `  ${machgen} check ${word(DESCRIPTION)}`,
    `  ${machgen} report ${word(DESCRIPTION)} -o ${word('core.html')}`,
    `  ${machgen} generate ${word(DESCRIPTION)} -o ${word('tables')}`,
    '',
    `The tutorial goes on from here: ${printable(join(__dirname, '../../docs/tutorial.md'))}`,
    '',
  ].join('\n');
}

export function runInit(folder: string): number {
  const files = [DESCRIPTION, SAMPLE].map((name) => ({
    path: join(folder, name),
    before: undefined,
    after: readFileSync(join(STARTER, name)),
  }));
  const status = touchingOutput('write', folder, () => {
    // A link counts even if it leads nowhere.
    const taken = files.filter(({ path }) => lstatSync(path, { throwIfNoEntry: false }));
    for (const { path } of taken)
      printFileError(path, 'this file exists, so nothing was written; move it, or name another folder');
    return taken.length > 0 ? STATUS.fault : writeFiles(files);
  });
  if (status === STATUS.success) process.stdout.write(nextSteps(folder));
  return status;
}
