/** Kills a run with SIGKILL at 20 random moments, and checks that each resumed run writes the same files as an unbroken one. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { randomStream } from '../dist/numeric/random.js';
import { assertSame, CLI, scratchFolder } from './harness.mjs';

const KILLS = 20;
const cwd = scratchFolder();
const runInto = (out) => [
  CLI,
  ...`run set --pipeline tgrain-paper --sizes 30,30 --labels --date today --out ${out}`.split(' '),
];

function finish(args) {
  const { status, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
}

/** Every file of a result but the report, which prints the time of its run. */
function filesOf(out) {
  return readdirSync(join(cwd, out), { recursive: true })
    .filter((name) => !/^(\.granulo|report\.html)/.test(name) && statSync(join(cwd, out, name)).isFile())
    .sort()
    .map((name) => [name, readFileSync(join(cwd, out, name), 'latin1').replace(/"createdAt": ".*"/, '')]);
}

finish([CLI, ...'generate --sizes 30,30 --out set'.split(' ')]);
const start = performance.now();
finish(runInto('unbroken'));
const duration = performance.now() - start;
const random = randomStream(1, 'kills');
let killed = 0;
for (let round = 0; killed < KILLS; round++) {
  const child = spawn(process.execPath, runInto(`out${round}`), { cwd, stdio: 'ignore' });
  const timer = setTimeout(() => child.kill('SIGKILL'), random.uniform() * duration);
  const [, signal] = await once(child, 'exit');
  clearTimeout(timer);
  if (signal) killed++;
  finish(runInto(`out${round}`));
  assertSame(`Round ${round}`, filesOf(`out${round}`), filesOf('unbroken'));
}
console.log(`After each of ${KILLS} kills, the resumed run wrote the same files as an unbroken one.`);
