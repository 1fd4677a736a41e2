import { pathToFileURL } from 'node:url';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';

/** Waits until the page shows what it was last asked for. */
export const settled = (page: Page): Promise<void> => page.locator('body[aria-busy=false]').waitFor();

/** Adds to `complaints` each error, and each request for anything but the page itself. */
export async function openReport(
  browser: Browser,
  path: string,
  complaints: string[],
  { hash = '', ...options }: BrowserContextOptions & { hash?: string } = {},
): Promise<Page> {
  const url = pathToFileURL(path).href;
  const page = await browser.newPage({ offline: true, ...options });
  page.on('pageerror', ({ message }) => complaints.push(message));
  page.on('console', (message) => complaints.push(message.text()));
  page.on('request', (request) => request.url().split('#')[0] === url || complaints.push(request.url()));
  await page.goto(url + hash);
  await settled(page);
  return page;
}
