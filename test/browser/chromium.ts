import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser'];

/** The one that `$CHROMIUM` names, or else the first on the path. */
export function findChromium(): string | undefined {
  const { CHROMIUM, PATH = '' } = process.env;
  const places = CHROMIUM
    ? [CHROMIUM]
    : PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return places.find(existsSync);
}

export function launchChromium(): Promise<Browser> {
  const { CHROMIUM } = process.env;
  const executablePath = findChromium();
  if (!executablePath) {
    throw new Error(
      `The browser tests need Chromium, and there is none ${CHROMIUM ? `at ${CHROMIUM}` : 'on the path'}. ` +
        'Install it (apt-get install chromium), or set CHROMIUM to its executable.',
    );
  }
  return chromium.launch({ executablePath });
}
