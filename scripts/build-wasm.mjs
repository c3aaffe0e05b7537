/** Compiles the AssemblyScript kernel into dist/, so that no binary is kept in the repository. */
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const root = fileURLToPath(new URL('..', import.meta.url));
const SOURCE = 'src/granulometry/assembly/run-lengths.ts';
const TARGET = fileURLToPath(new URL('../dist/granulometry/run-lengths.wasm', import.meta.url));
const FLAGS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--importMemory'];

let binary;
const { error, stderr } = await asc.main([SOURCE, '--baseDir', root, '--outFile', 'kernel.wasm', ...FLAGS], {
  writeFile: (_name, contents) => void (binary = contents),
});
if (error) {
  console.error(`${stderr}${error.message}`);
  process.exit(1);
}
await mkdir(dirname(TARGET), { recursive: true });
await writeFile(`${TARGET}.${process.pid}`, binary);
await rename(`${TARGET}.${process.pid}`, TARGET);
