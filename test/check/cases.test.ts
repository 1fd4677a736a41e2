// A file in cases/ holds several descriptions, each after a line `;;; case TITLE`. A message that one must get is marked
// `;; => NAME: TEXT` on its line, or `NAME@-1` on the line below, and it must get no other.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { diagnosticsOf, filesOf } from '../support/describe';

const FOLDER = join(__dirname, 'cases');
const MARK = /;; => ([a-z-]+)(?:@(-\d))?(?:: (.*))?$/;

const cases = readdirSync(FOLDER).flatMap((file) =>
  readFileSync(join(FOLDER, file), 'utf8')
    .split(/^;;; case /m)
    .slice(1)
    .map((text) => [file, text.slice(0, text.indexOf('\n')), text.slice(text.indexOf('\n') + 1)]),
);

test.each(cases)('%s: %s', async (_file, _title, text) => {
  const expected = text.split('\n').flatMap((line, index) => {
    const [, name, offset = '0', message = ''] = MARK.exec(line) ?? [];
    return name ? { name, line: index + 1 + Number(offset), message: expect.stringContaining(message) } : [];
  });
  const found = await diagnosticsOf(text);
  expect(found.map(({ name = 'error', line, message }) => ({ name, line, message }))).toEqual(expected);
  if (found.every(({ severity }) => severity === 'warning')) await filesOf(text);
});
