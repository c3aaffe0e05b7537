/** `npm run bench`: each speed benchmark in turn, in its own process. Names and flags after `--` narrow or extend it. */
import { spawnSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const BENCHMARKS = ['spectra', 'micrograph', 'outlines', 'folders', 'clustering', 'rivals', 'review'];
const flags = process.argv.slice(2).filter((word) => word.startsWith('--'));
const named = process.argv.slice(2).filter((word) => !word.startsWith('--'));

console.log(`${availableParallelism()} cores of ${cpus()[0].model}; Node ${process.version}`);
for (const name of named.length > 0 ? named : BENCHMARKS) {
  const script = fileURLToPath(new URL(`${name}.mjs`, import.meta.url));
  if (spawnSync(process.execPath, [script, ...flags], { stdio: 'inherit' }).status !== 0)
    process.exitCode = 1;
}
