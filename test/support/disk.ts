/** A disk that behaves as Windows or a share may. A test file puts it in place with `vi.mock('node:fs', …)`. */
import { dirname, join, parse } from 'node:path';
import { onTestFinished } from 'vitest';

const ORDINARY = { ignoresCase: false, clockOffsetMs: 0, onRename: () => undefined, onWait: () => undefined };
const disk = { ...ORDINARY };

/** `onRename(from, to)` may throw. `onWait(ms)` stands for the time that passes in each pause. */
export function behave(behaviour) {
  Object.assign(disk, behaviour);
  onTestFinished(() => void Object.assign(disk, ORDINARY));
}

export function refusal(code) {
  return Object.assign(new Error(code), { code, syscall: 'rename' });
}

export function injectedFs(fs) {
  const spelt = (path) => {
    if (!disk.ignoresCase || typeof path !== 'string' || fs.existsSync(path)) return path;
    const [folder, { base }] = [spelt(dirname(path)), parse(path)];
    const names = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
    return join(folder, names.find((name) => name.toLowerCase() === base.toLowerCase()) ?? base);
  };
  const takingPaths = 'exists lstat mkdir open readdir readFile realpath rm rmdir stat writeFile'.split(' ');
  const injected = Object.fromEntries(
    takingPaths.map((name) => [`${name}Sync`, (path, ...rest) => fs[`${name}Sync`](spelt(path), ...rest)]),
  );
  return {
    ...fs,
    ...injected,
    statSync(path, options) {
      const stats = injected.statSync(path, options);
      if (stats && !options?.bigint) stats.mtimeMs += disk.clockOffsetMs;
      return stats;
    },
    renameSync(from, to) {
      disk.onRename(from, to);
      fs.renameSync(spelt(from), spelt(to));
    },
  };
}

/** Pauses that take next to no time. */
export function injectedTimers(timers) {
  return {
    ...timers,
    async setTimeout(ms, value, options) {
      await timers.setTimeout(1, value, options);
      disk.onWait(ms);
    },
  };
}
