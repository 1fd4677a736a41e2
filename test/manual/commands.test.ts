// Follows each page from top to bottom in an empty folder. docs/architecture.md has the conventions.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SOURCE_DIR } from '../../conformance/gcc/sources';
import { ROOT } from '../support/cli';
import { shellWorkspace } from '../support/shell';
import { PAGES, blocksOf, readPage, type Block } from './pages';

type Space = ReturnType<typeof shellWorkspace>;

const MODE = process.env.MANUAL;
const MARKS = ['file', 'edit', 'from', 'types', 'needs', 'not run'];

const isRun = ({ language, mark }: Block): boolean =>
  ['sh', 'console'].includes(language) && (!mark || (mark.kind === 'needs' && MODE === 'all'));

/** A line `...` stands for any number of lines. */
function isShownAs(output: string, shown: string): boolean {
  const literal = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const parts = shown.split(/^\.\.\.\n/m).map(literal);
  return new RegExp(`^${parts.join('(?:.*\\n)*')}$`).test(output);
}

/** Lines of a diff without `@@`, which must fit in one place only. */
function edit({ path, write }: Space, name: string, diff: string): void {
  const side = (without: string) =>
    diff
      .split(/(?<=\n)/)
      .filter((line) => !line.startsWith(without))
      .map((line) => line.replace(/^[ +-]/, ''))
      .join('');
  const pieces = readFileSync(path(name), 'utf8').split(side('+'));
  expect({ diff, places: pieces.length - 1 }).toEqual({ diff, places: 1 });
  write(name, pieces.join(side('-')));
}

const withoutNpx = (text: string): string => text.replace(/^npx (?=machgen|tsc)/gm, '');

async function runScript({ sh }: Space, script: string): Promise<void> {
  const { status, output } = await sh(`set -e\n${withoutNpx(script)}`);
  expect(status === 0 ? script : `${script}failed:\n${output}`).toBe(script);
}

async function compareSession(page: string, { sh }: Space, session: string): Promise<void> {
  let updated = '';
  for (const entry of session.split(/^(?=\$ )/m)) {
    const [, command, shown] = /^\$ (.*)\n([^]*)$/.exec(entry);
    const { status, output } = await sh(withoutNpx(command));
    const actual = isShownAs(output, shown) ? entry : `$ ${command}\n${output}`;
    if (MODE !== 'update') expect(actual).toBe(entry);
    // Status 1 goes with a shown error or difference.
    expect({ command, status }).toEqual({ command, status: status === 1 && output ? 1 : 0 });
    updated += actual;
  }
  if (updated !== session)
    writeFileSync(
      join(ROOT, page),
      readPage(page).replace(session, () => updated),
    );
}

const followed = PAGES.filter((page) => page !== 'docs/benchmarks.md' && blocksOf(readPage(page)).some(isRun));

test.each(followed)('%s does what it shows', async (page) => {
  const space = shellWorkspace();
  mkdirSync(space.path('node_modules'));
  symlinkSync(
    process.env.TEST_MACHGEN ? join(process.env.TEST_MACHGEN, '../../..') : ROOT,
    space.path('node_modules/machgen'),
  );
  symlinkSync(require.resolve('typescript/bin/tsc'), join(space.bin, 'tsc'));
  if (MODE === 'all') for (const name of ['gcc', 'zlib']) symlinkSync(join(SOURCE_DIR, name), space.path(name));

  for (const block of blocksOf(readPage(page))) {
    const { language, text, mark } = block;
    if (mark?.kind === 'file') space.write(mark.argument, text);
    else if (mark?.kind === 'edit') edit(space, mark.argument, text);
    else if (mark?.kind === 'from') expect(readFileSync(space.path(mark.argument), 'utf8')).toContain(text);
    else if (!isRun(block)) continue;
    else if (language === 'console') await compareSession(page, space, text);
    else await runScript(space, text);
  }
});

test.each(PAGES)('every mark of %s is a known one, on a block, and no session hides in plain text', (page) => {
  const text = readPage(page);
  const blocks = blocksOf(text);
  expect(blocks.filter(({ mark }) => MARKS.includes(mark?.kind))).toHaveLength(text.match(/^<!--/gm)?.length ?? 0);
  expect(blocks.filter(({ language, text }) => language !== 'console' && /^\$ /m.test(text))).toEqual([]);
});

test.each(PAGES)('no code of %s goes untried without saying why', (page) => {
  const blocks = blocksOf(readPage(page));
  const isCommand = ({ language }: Block) => ['sh', 'console'].includes(language);
  expect(blocks.filter((block) => !block.mark && !isCommand(block) && block.language !== 'text')).toEqual([]);
  const unused = blocks.slice(blocks.findLastIndex(isCommand) + 1);
  expect(unused.filter(({ mark }) => ['file', 'edit'].includes(mark?.kind))).toEqual([]);
});

test('shown output is compared exactly, but for its gaps', () => {
  expect(isShownAs('a\nb\nc\n', 'a\n...\n')).toBe(true);
  expect(isShownAs('a\nb\nc\n', '...\nb\n')).toBe(false);
  expect(isShownAs('a\nb\n', 'a\n')).toBe(false);
  expect(isShownAs('ab\n', 'a.\n')).toBe(false);
});
