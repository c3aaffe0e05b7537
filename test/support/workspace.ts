import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

const CLI = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** A folder that is removed when the test ends. */
export function workspace(files = {}) {
  const root = mkdtempSync(join(tmpdir(), 'granulo-test-'));
  onTestFinished(() => rmSync(root, { recursive: true, force: true, maxRetries: 5 }));
  const at = (...parts) => join(root, ...parts);
  const put = (name, content) => {
    mkdirSync(dirname(at(name)), { recursive: true });
    writeFileSync(at(name), content);
  };
  for (const [name, content] of Object.entries(files)) put(name, content);
  const text = (name) => readFileSync(at(name), 'utf8');
  /** Every file under a folder, by name, but for granulo's own state. */
  const contents = (folder) =>
    Object.fromEntries(
      readdirSync(at(folder), { recursive: true })
        .filter((name) => !name.includes('.granulo') && statSync(at(folder, name)).isFile())
        .map((name) => [name, readFileSync(at(folder, name), 'latin1')]),
    );
  return { root, at, put, text, contents, json: (name) => JSON.parse(text(name)) };
}

/** A PGM mask of `count` separate squares, each `side` pixels wide, in rows of four. */
export function squares(side, count = 4) {
  const pitch = 2 * side + 4;
  const [width, height] = [4 * pitch + side, Math.max(1, Math.ceil(count / 4)) * pitch + side];
  const pixels = Buffer.alloc(width * height);
  for (let i = 0; i < count; i++) {
    const [left, top] = [side + (i % 4) * pitch, side + (i >> 2) * pitch];
    for (let y = top; y < top + side; y++) pixels.fill(255, y * width + left, y * width + left + side);
  }
  return Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), pixels]);
}

/** `count` different masks in one folder. */
export function folderOfSquares(folder, count) {
  return Object.fromEntries(
    Array.from({ length: count }, (_, i) => [
      `${folder}/${String(i).padStart(3, '0')}.pgm`,
      squares(10 + (i % 9), 4 + Math.floor(i / 9)),
    ]),
  );
}

/** Starts the built command. `prefix` is a command that wraps it. */
export function start(args, cwd, prefix = []) {
  const [command, ...rest] = [...prefix, process.execPath, CLI, ...args];
  const child = spawn(command, rest, { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
  const ended = new Promise((resolve) => child.on('close', (status) => resolve({ status, ...output })));
  return { child, output, ended };
}

export function granulo(line, cwd) {
  return start(line.split(' '), cwd).ended;
}

/** Waits for a state, not for a time; the test's own limit ends a wait that never does. */
export function until(condition) {
  return new Promise((resolve) => {
    const timer = setInterval(() => condition() && resolve(clearInterval(timer)), 5);
    onTestFinished(() => clearInterval(timer));
  });
}

/** A result less the one field that differs between equal runs. */
export function timeless(result) {
  return { ...result, createdAt: null };
}
