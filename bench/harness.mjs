/** What the benchmarks share: timing, peers, and the table that they print. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const CLI = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
/** Debian's packages install for its own Python, which need not be the first on the PATH. */
const PYTHONS = [process.env.PYTHON, '/usr/bin/python3', 'python3'].filter(Boolean);
const ONE_THREAD = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };

export function peerPath(name) {
  return fileURLToPath(new URL(`peers/${name}`, import.meta.url));
}

/** The median time of one call, in milliseconds, after a first call that is not counted. */
export async function timeMs(work, { seconds = 1, fewestCalls = 3 } = {}) {
  await work();
  const times = [];
  for (
    const end = performance.now() + seconds * 1000;
    times.length < fewestCalls || performance.now() < end;
  ) {
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[times.length >> 1];
}

function runPeer(command, args, input) {
  const options = { input: JSON.stringify(input ?? null), encoding: 'utf8', env: ONE_THREAD, maxBuffer: 1e9 };
  const { status, stdout, stderr } = spawnSync(command, args, options);
  if (status !== 0) throw new Error(`${args[0]} failed:\n${stderr}`);
  return JSON.parse(stdout);
}

function missing(name, packages) {
  console.log(`Skipped ${name}. To install it: apt-get install ${packages}`);
  return null;
}

/** Runs bench/peers/`script` on one thread, JSON in and JSON out; null when a module that it needs is missing. */
export function pythonPeer(script, { modules, packages, args = [], input }) {
  const python = PYTHONS.find(
    (command) => spawnSync(command, ['-c', `import ${modules.join(', ')}`]).status === 0,
  );
  return python ? runPeer(python, [peerPath(script), ...args], input) : missing(script, packages);
}

/** As `pythonPeer`, for R. */
export function rPeer(script, { libraries, packages, args = [], input }) {
  const found =
    spawnSync('Rscript', ['-e', libraries.map((name) => `library(${name})`).join(';')]).status === 0;
  return found ? runPeer('Rscript', [peerPath(script), ...args], input) : missing(script, packages);
}

/** Stops the benchmark: times mean nothing when the answers differ. */
export function assertSame(what, ours, theirs, tolerance = 0) {
  const [a, b] = [[ours].flat(Infinity), [theirs].flat(Infinity)];
  const same = (value, i) => value === b[i] || Math.abs(value - b[i]) <= tolerance * Math.abs(b[i]);
  if (a.length !== b.length || !a.every(same)) throw new Error(`${what}: the answers differ.`);
}

/** Prints objects that share their keys as a Markdown table. */
export function printTable(title, rows) {
  const text = (value) =>
    typeof value === 'number' && !Number.isInteger(value)
      ? String(Number(value.toPrecision(3)))
      : String(value ?? '');
  const keys = Object.keys(rows[0]);
  const cells = [keys, ...rows.map((row) => keys.map((key) => text(row[key])))];
  const widths = keys.map((_, i) => Math.max(...cells.map((row) => row[i].length)));
  cells.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  console.log(`\n${title}\n`);
  for (const row of cells) console.log(`| ${row.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`);
}

/** A folder that is removed when the process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'granulo-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
