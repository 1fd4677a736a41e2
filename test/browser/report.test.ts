import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { MARKUP, ODD_NAMES, TWO_CORES, reportOf } from '../report/samples';
import { ROOT, workspace } from '../support/cli';
import { launchChromium } from './chromium';
import { openReport, settled } from './report-page';

type Options = Parameters<typeof openReport>[3];

let browser: Browser;
let complaints: string[];

beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());
beforeEach(() => {
  complaints = [];
});
afterEach(async () => {
  for (const context of browser.contexts()) await context.close();
  expect(complaints).toEqual([]);
});

async function open(description: string, options: Options = {}): Promise<Page> {
  const { page } = await reportOf(description);
  return openReport(browser, workspace({ 'r.html': page }).path('r.html'), complaints, options);
}

/** Follows a link, or a change of the address. */
async function arrive(page: Page, step: Promise<unknown>): Promise<void> {
  await step;
  await page.evaluate('new Promise((done) => requestAnimationFrame(() => setTimeout(done)))');
  await settled(page);
}

const visit = (page: Page, view: string, query: Record<string, string> = {}) =>
  arrive(page, page.evaluate(`location.hash = ${JSON.stringify(`#${view}?${new URLSearchParams(query)}`)}`));

async function rowsOf(page: Page): Promise<string[][]> {
  await settled(page);
  const rows = await page.locator('.body [role=row]').all();
  return Promise.all(rows.map((row) => row.getByRole('gridcell').allTextContents()));
}
const namesOf = async (page: Page) => (await rowsOf(page)).map(([name]) => name);
const headingOf = (page: Page) => settled(page).then(() => page.locator('h2').textContent());
const detailsOf = (page: Page) => settled(page).then(() => page.locator('#details').innerText());

test('a search finds words that only an expansion has, and the keyboard leads to the insn', async () => {
  const page = await open(TWO_CORES);
  expect(await namesOf(page)).toEqual(['add<mode>3 ×2', '*divide', 'nop']);
  await page.keyboard.type('/FETCHX plus');
  expect(await rowsOf(page)).toEqual([
    ['add<mode>3 ×2', 'main.md:5'],
    ['adddi3', 'WORD=DI'],
  ]);
  await page.keyboard.press('Enter');
  expect(await headingOf(page)).toBe('adddi3');
  expect(await detailsOf(page)).toMatch(/1\s+r\s+r\s+m\s+fetchx %0,%1,%2\s+load[^]*big\s+big_alu[^]*fetch<size>/);

  await page.waitForURL(/insn=adddi3/);
  await page.reload();
  expect([await headingOf(page), await page.getByRole('searchbox').inputValue()]).toEqual(['adddi3', 'FETCHX plus']);
  await page.locator('#copy').selectOption({ label: 'addsi3: WORD=SI' });
  expect(await headingOf(page)).toBe('addsi3');
  await page.getByRole('searchbox').fill('fetchx quotient');
  expect(await rowsOf(page)).toEqual([]);
});

test('a core shows its latencies, throughputs, bypasses and charts', async () => {
  const page = await open(TWO_CORES, { hash: '#reservations' });
  await page.getByLabel('Core').selectOption('big');
  expect(await rowsOf(page)).toEqual([
    ['big_alu', '1', '2', 'left, right'],
    ['big_div', '9 (7)', '1/8', 'divider'],
  ]);
  expect(await detailsOf(page)).toMatch(/7\s+big_div\s+big_alu\s+early_p/);
  await arrive(page, page.getByRole('link', { name: 'big_alu' }).click());
  const counts = ['.chart', '.perhaps', '.held'].map((selector) => page.locator(selector).count());
  expect(await Promise.all(counts)).toEqual([3, 2, 2]);
  await arrive(page, page.goBack());
  expect(await headingOf(page)).not.toBe('big_alu');
});

test('a gap in the matrix leads to the insn that has no reservation', async () => {
  const page = await open(TWO_CORES, { hash: '#coverage' });
  expect((await rowsOf(page)).map((row) => row.join(' '))).toEqual(['alu ✓ ✓', 'load ✓ ✓', 'div ✕ ✓', 'spare · ·']);
  await page.getByLabel('only with gaps').check();
  expect(await namesOf(page)).toEqual(['div']);
  await page.locator('.body .covered').click();
  expect(await headingOf(page)).toBe('div on big');
  await page.keyboard.press('ArrowLeft');
  expect(await headingOf(page)).toBe('div on small');
  await arrive(page, page.getByRole('link', { name: '*divide' }).click());
  expect(await detailsOf(page)).toMatch(/^\*divide[^]*small\s+none\s+big\s+big_div/);
});

test('an automaton shows its cost and its graph', async () => {
  const page = await open(TWO_CORES, { hash: '#automata?automaton=one' });
  expect(await detailsOf(page)).toMatch(/3 states \(3 before minimization\), 7 arcs[^]*pipe\s+2\s+×3.0\s+1/);
  expect([await page.locator('.state').count(), await page.locator('.arc').count()]).toEqual([3, 4]);
  await page.locator('.state').nth(1).focus();
  expect(await page.locator('.holds').textContent()).toBe('State 1 holds pipe*2');
  expect(await page.locator('.dim').count()).toBe(3);
});

test('markup and the names of prototypes are ordinary names', async () => {
  const page = await open(ODD_NAMES);
  expect(await namesOf(page)).toEqual(['__proto__', 'constructor', MARKUP]);
  const visits: [string, Record<string, string>, string][] = [
    ['insns', { insn: '__proto__' }, '__proto__'],
    ['insns', { insn: 'constructor', q: 'constructor' }, 'constructor'],
    ['insns', { insn: MARKUP, q: MARKUP }, MARKUP],
    ['insns', { insn: 'toString' }, 'Insns'],
    ['reservations', { core: '__proto__', reservation: '__proto__' }, '__proto__'],
    ['reservations', { core: 'constructor', reservation: MARKUP }, MARKUP],
    ['coverage', { core: 'constructor', type: MARKUP }, `${MARKUP} on constructor`],
    ['automata', { automaton: '__proto__' }, '__proto__'],
    ['automata', { automaton: `../${MARKUP}` }, `../${MARKUP}`],
    ['constructor', {}, 'Insns'],
  ];
  for (const [view, query, heading] of visits) {
    await visit(page, view, query);
    expect([await headingOf(page), await page.locator('img').count()]).toEqual([heading, 0]);
  }
});

test('a long list keeps only the rows in sight, and namesakes have links of their own', async () => {
  const insns = Array.from({ length: 3000 }, (_, index) => `(define_insn "*same" [(const_int ${index})] "" "op")`);
  const page = await open(insns.join('\n'), { hash: '#insns?insn=*same&nth=1500' });
  expect(await detailsOf(page)).toContain('(const_int 1499)');
  expect(await page.locator('[aria-selected=true]').textContent()).toBe('*samemain.md:1500');
  await page.getByRole('grid').press('End');
  expect(await detailsOf(page)).toContain('(const_int 2999)');
  expect((await rowsOf(page)).length).toBeLessThan(40);
  await page.getByRole('grid').evaluate((grid) => grid.scrollTo(0, 0));
  await page.getByText('main.md:1', { exact: true }).waitFor();
});

test('a link that is followed just as the address catches up with a search wins', async () => {
  const page = await open(TWO_CORES);
  const steps = `{
    const [box, timers, usual] = [document.querySelector('input'), [], setTimeout];
    window.setTimeout = (run) => timers.push(run);
    box.value = 'add';
    box.dispatchEvent(new Event('input'));
    window.setTimeout = usual;
    location.hash = '#automata';
    for (const run of timers) run();
  }`;
  await arrive(page, page.evaluate(steps));
  expect(await headingOf(page)).toBe('Automata');
});

test('an empty description has every view', async () => {
  const page = await open('');
  for (const [view, words] of [
    ['reservations', 'no insn reservation'],
    ['coverage', 'Coverage'],
    ['automata', 'no automaton'],
  ]) {
    await visit(page, view);
    await page.getByRole('grid').press('ArrowDown');
    expect(await page.locator('body').innerText()).toContain(words);
  }
});

test('a narrow, dark screen has a dark page that does not scroll sideways', async () => {
  const page = await open(ODD_NAMES, { viewport: { width: 360, height: 700 }, colorScheme: 'dark' });
  expect(await page.evaluate('getComputedStyle(document.body).backgroundColor')).toBe('rgb(20, 23, 28)');
  for (const view of ['insns', 'reservations', 'coverage', 'automata']) {
    await visit(page, view);
    await page.getByRole('grid').press('End');
    await settled(page);
    const widths = "['html', '#details'].map((name) => document.querySelector(name).scrollWidth)";
    expect(await page.evaluate(widths)).toEqual([360, 360]);
  }
});

test("rv64's divider, which under UPDATE_SCREENSHOT=1 becomes the manual's picture", async () => {
  const { run, path } = workspace();
  expect(run('report', join(ROOT, 'md/rv64/rv64.md'), '-o', 'r.html').status).toBe(0);
  const options = { hash: '#reservations?reservation=int_div32', viewport: { width: 1000, height: 570 } };
  const page = await openReport(browser, path('r.html'), complaints, options);
  expect(await detailsOf(page)).toMatch(/limited by\s+divider/);
  if (process.env.UPDATE_SCREENSHOT) await page.screenshot({ path: join(ROOT, 'docs/report.png') });
});
