import { spawn } from 'node:child_process';

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

/** Asks the desktop to open an address, and calls `onFailure` if it cannot. The browser outlives granulo. */
export function openInBrowser(address: string, onFailure: () => void): void {
  const opener = OPENERS[process.platform];
  // Without a display, xdg-open would start a text browser that nobody sees.
  if (!opener && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY && !process.env.BROWSER)
    return onFailure();
  const [command, ...rest] = opener ?? ['xdg-open'];
  spawn(command, [...rest, address], { stdio: 'ignore', detached: true })
    .on('error', onFailure)
    .on('exit', (status) => status && onFailure())
    .unref();
}
