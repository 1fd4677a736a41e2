import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { ROOT } from '../support/cli';
import { PAGES, proseOf, readPage } from './pages';

/** As GitHub makes them from headings. */
const anchorsOf = (page: string): string[] =>
  Array.from(proseOf(readPage(page)).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

function linksOf(page: string) {
  const prose = proseOf(readPage(page)).replace(/`[^`\n]*`/g, 'code');
  return Array.from(prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g), ([text, path, anchor]) => ({
    text,
    file: path ? posix.join(posix.dirname(page), path) : page,
    anchor,
  }));
}

test.each(PAGES)('each link of %s leads to a file and a heading', (page) => {
  const broken = linksOf(page).filter(
    ({ file, anchor }) => !existsSync(join(ROOT, file)) || (anchor !== undefined && !anchorsOf(file).includes(anchor)),
  );
  expect(broken.map(({ text }) => text)).toEqual([]);
});

test.each(PAGES)('each file of this tree that %s names is there', (page) => {
  const named = proseOf(readPage(page)).matchAll(/`((?:src|test|md|scripts|conformance|bench|starter)\/[a-z\d/.-]*)`/g);
  expect(Array.from(named, ([, path]) => path).filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

test('the README lists every page', () => {
  const listed = linksOf('README.md').map(({ file }) => file);
  expect(PAGES.filter((page) => page !== 'README.md' && !listed.includes(page))).toEqual([]);
});
