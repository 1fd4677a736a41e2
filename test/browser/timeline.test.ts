import { pathToFileURL } from 'node:url';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import type { ScheduledFunction } from '../../src/schedule/result';
import type { Target } from '../../src/target/target';
import { formatPage } from '../../src/view/page';
import { workspace } from '../support/cli';
import { blockOf, dependence, dualIssue, sampleBlock, sampleLoop } from '../support/timed-block';
import { launchChromium } from './chromium';

let browser: Browser;
let target: Target;
let sample: ScheduledFunction[];
/** Errors, and requests for anything but the page itself. */
let complaints: string[];

beforeAll(async () => {
  browser = await launchChromium();
  target = await dualIssue();
  sample = [{ name: 'f', blocks: [sampleBlock(target)] }];
});
afterAll(() => browser?.close());
beforeEach(() => {
  complaints = [];
});
afterEach(() => expect(complaints).toEqual([]));

async function open(functions: ScheduledFunction[], options: BrowserContextOptions = {}, title = 'f.s'): Promise<Page> {
  const url = pathToFileURL(workspace({ 'f.html': formatPage(functions, target, title) }).path('f.html')).href;
  const page = await browser.newPage({ offline: true, ...options });
  page.on('pageerror', ({ message }) => complaints.push(message));
  page.on('console', (message) => complaints.push(message.text()));
  page.on('request', (request) => request.url() === url || complaints.push(request.url()));
  await page.goto(url);
  return page;
}

const textsOf = (page: Page, selector: string) => page.locator(selector).allTextContents();

test('units and causes can be read without JavaScript', async () => {
  const page = await open(sample, { javaScriptEnabled: false });
  expect(await textsOf(page, '.unit')).toEqual(['slot0', 'slot1', 'memory', 'divider']);
  expect(await textsOf(page, '.stall .text')).toEqual([
    'stall ×2 C waits for r2 from load r2,8(r9) B, latency 3',
    'stall ×4 F waits for core_divider, held by div r4,r1,r1 D',
  ]);
  expect(await page.locator('.stall .text').first().isVisible()).toBe(true);
});

test('pointing at an insn marks its units and its producers, until the pointer leaves', async () => {
  const page = await open(sample);
  await page.locator('.insn', { hasText: 'div r4,r1,r1' }).hover();
  expect(await textsOf(page, 'td.lit')).toEqual(['D', 'D', 'D', 'D']);
  expect(await textsOf(page, '.producer code')).toEqual(['load r1,0(r9)']);
  await page.locator('h1').hover();
  expect(await page.locator('.lit, .producer').count()).toBe(0);
});

test('a kernel shows its interval and its stages', async () => {
  const page = await open([{ name: 'f', blocks: [sampleLoop(target)] }]);
  expect(await textsOf(page, 'h3')).toContain('kernel: initiation interval (II) 3, bound by a recurrence; 2 stages');
  expect(await textsOf(page, '.stage')).toEqual(['stage 1', 'stage 0']);
});

test('the colours follow the light or dark setting', async () => {
  const paper = async (colorScheme: 'light' | 'dark') =>
    (await open(sample, { colorScheme })).evaluate('getComputedStyle(document.body).backgroundColor');
  expect(await paper('light')).toBe('rgb(255, 255, 255)');
  expect(await paper('dark')).toBe('rgb(20, 23, 28)');
});

test('names that hold HTML stay text', async () => {
  const markup = '"></title></code><i>x</i>&amp;';
  const block = blockOf(
    target,
    [
      [`add ${markup}`, 0],
      ['add', 3],
    ],
    [dependence(0, 1, 3, markup)],
  );
  const page = await open([{ name: markup, blocks: [{ ...block, label: `.${markup}` }] }], {}, markup);
  expect(await page.locator('i').count()).toBe(0);
  expect(await page.title()).toBe(markup);
  expect(await textsOf(page, 'nav a')).toEqual([markup]);
  expect(await textsOf(page, '.insn code')).toEqual([`add ${markup}`, 'add']);
});

test('with 4,000 insns, a link reaches the last function, and blocks out of sight are not laid out', async () => {
  const page = await open(
    Array.from({ length: 67 }, (_, index) => ({ name: `f${index}`, blocks: Array(10).fill(sampleBlock(target)) })),
  );
  await page.getByRole('link', { name: 'f66' }).click();
  await page.waitForFunction('Math.abs(document.getElementById("f66").getBoundingClientRect().top) < 100');
  await page.locator('#f66 + .block .insn').first().hover();
  expect(await textsOf(page, 'td.lit')).toEqual(['A', 'A']);
  const isLaidOut = 'document.querySelector("#f30 + .block table").checkVisibility({ contentVisibilityAuto: true })';
  expect(await page.evaluate(isLaidOut)).toBe(false);
});
