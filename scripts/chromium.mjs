/** The installed Chromium, for the browser test and the README's picture. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const folders = (process.env.PATH ?? '').split(delimiter);

/** Undefined when none is on the PATH. */
export const chromiumPath = ['chromium', 'chromium-browser', 'google-chrome']
  .flatMap((name) => folders.map((folder) => join(folder, name)))
  .find((path) => existsSync(path));

export function launchChromium() {
  if (!chromiumPath) throw new Error('chromium is not on the PATH.');
  return chromium.launch({ executablePath: chromiumPath, args: ['--disable-quic'] });
}
