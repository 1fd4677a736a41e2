import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { findChromium, launchChromium } from '../../test/browser/chromium';
import { openReport, settled } from '../../test/browser/report-page';
import { descriptionOf, ensureSources } from '../gcc/sources';
import { commandArgs } from '../machgen';
import type { Options } from '../options';
import { ensurePackages } from '../support/apt';
import { Checklist } from '../support/checklist';
import { runChecked } from '../support/process';
import { inScratch } from '../support/scratch';
import { type Suite, messageOf } from '../support/suite';

/** Words to search for, and an insn that they must find. The words of the first two arise only in expansion. */
const SEARCHES: Readonly<Record<string, readonly [words: string, insn: string]>> = {
  aarch64: ['sqadd v4si', 'aarch64_sqaddv4si'],
  i386: ['vaddpd v4df', '*addv4df3'],
  riscv: ['addsi3', 'addsi3'],
  moxie: ['mulsi3', 'mulsi3'],
  or1k: ['l.xor', 'xorsi3'],
  ia64: ['adddi3', 'adddi3'],
};
const ANY_PORT = ['jump', 'jump'] as const;
const MOST_ROWS = 60;

/** From the keystroke to the next frame after the list has changed. */
const timeSearch = (page: Page, words: string): Promise<number> =>
  page.evaluate(`(async () => {
    const box = document.querySelector('input');
    const start = performance.now();
    box.value = ${JSON.stringify(words)};
    box.dispatchEvent(new Event('input'));
    do await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    while (document.body.ariaBusy !== 'false');
    return performance.now() - start;
  })()`);

async function tryPage(browser: Browser, path: string, port: string): Promise<string> {
  const complaints: string[] = [];
  const page = await openReport(browser, path, complaints);
  try {
    const opening = await page.evaluate<number>('performance.now()');
    const [words, insn] = SEARCHES[port] ?? ANY_PORT;
    // One letter matches nearly every insn, which is the most work.
    const searching = Math.max(await timeSearch(page, 'e'), await timeSearch(page, words));
    await page.getByRole('grid').getByText(insn, { exact: true }).first().click({ timeout: 5000 });
    await settled(page);
    const shown = await page.locator('h2').textContent();
    if (shown !== insn) complaints.push(`the search led to ${shown}`);

    for (const view of ['Reservations', 'Coverage', 'Automata', 'Insns']) {
      await page.getByRole('navigation').getByText(view).click();
      await page.locator('nav [aria-current]', { hasText: view }).waitFor();
      for (const key of ['Home', 'End']) {
        await settled(page);
        await page.getByRole('grid').press(key);
      }
      await settled(page);
      if ((await page.locator('[role=row]').count()) > MOST_ROWS) complaints.push(`${view} has rows out of sight`);
    }
    if (complaints.length > 0) throw new Error(complaints.join('; '));
    return `opens in ${opening.toFixed(0)} ms, searches in ${searching.toFixed(0)} ms, finds ${insn}`;
  } finally {
    await page.close();
  }
}

const tryPort = (browser: Browser, port: string): Promise<string> =>
  inScratch(async (folder) => {
    const path = join(folder, 'report.html');
    const start = performance.now();
    await runChecked(process.execPath, commandArgs(['report', ...descriptionOf(port), '-o', path, '--no-cache']));
    const seconds = (performance.now() - start) / 1000;
    const written = `${(statSync(path).size / 1e6).toFixed(2)} MB in ${seconds.toFixed(1)} s`;
    return `${written}, ${await tryPage(browser, path, port)}`;
  });

export const report: Suite<Options> = {
  name: 'report',
  description: "the reports of GCC's ports, opened and searched in Chromium",

  async run({ port: chosen = Object.keys(SEARCHES) }) {
    await ensureSources();
    if (!process.env.CHROMIUM && !findChromium())
      await ensurePackages(['chromium'], 'Put Chromium on the PATH, or set CHROMIUM to its executable.');
    const checklist = new Checklist();
    const browser = await launchChromium();
    for (const port of chosen) {
      await tryPort(browser, port).then(
        (detail) => checklist.check(port, true, detail),
        (error) => checklist.check(port, false, messageOf(error)),
      );
    }
    await browser.close();
    return checklist.outcome();
  },
};
