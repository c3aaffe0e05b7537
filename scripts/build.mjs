/** Builds dist/ from the source: TypeScript, the WebAssembly kernel, the review page, and a fingerprint of these and of the weights. */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const STAMP = 'dist/build-id';

function sourceFingerprint() {
  const sources = readdirSync('src', { recursive: true }).map((name) => `src/${name.replaceAll('\\', '/')}`);
  const hash = createHash('sha256');
  for (const path of [
    ...sources.sort(),
    'tsconfig.json',
    'scripts/build-wasm.mjs',
    'scripts/build-page.mjs',
  ]) {
    // Line ends are evened out, so that a checkout on Windows is the same build.
    if (statSync(path).isFile())
      hash.update(`${path}\0${readFileSync(path, 'utf8').replaceAll('\r\n', '\n')}\0`);
  }
  for (const name of readdirSync('weights').sort()) hash.update(readFileSync(`weights/${name}`));
  return hash.digest('hex').slice(0, 12);
}

const fingerprint = sourceFingerprint();
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== fingerprint) {
  rmSync('dist', { recursive: true, force: true });
  try {
    // Output goes to stderr, because `npm pack` prints the package's name on stdout.
    execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], {
      stdio: ['ignore', 2, 2],
    });
  } catch {
    process.exit(1);
  }
  await import('./build-wasm.mjs');
  await import('./build-page.mjs');
  chmodSync('dist/cli/main.js', 0o755);
  writeFileSync(STAMP, fingerprint);
}
