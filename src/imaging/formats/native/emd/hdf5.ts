/** Runs the HDF5 library on bytes in memory. This build of it sees no disk, so a link in a file leads nowhere. */
import type { Dataset, File, Group } from 'h5wasm';
import { GranuloError, messageOf } from '../../../../errors.js';
import { cutShort, damaged } from '../../raster.js';

type Hdf5Module = typeof import('h5wasm');

/** Each failure leaks some of the library's stack, and after some thousands it can read no file at all. */
const FAILURES_A_COPY = 200;
const WITHOUT_COPYING = { flags: 'w', canOwn: true };

let library: Promise<Hdf5Module> | undefined;
let [copies, failures, opened] = [0, 0, 0];

/** A module that is imported under a new address is a new copy, with memory of its own. */
async function loadLibrary(): Promise<Hdf5Module> {
  const loaded = (await (copies++ === 0
    ? import('h5wasm')
    : import(`${import.meta.resolve('h5wasm')}?copy=${copies}`))) as Hdf5Module;
  // Without this, a failed read is only printed, and leaves whatever was in memory as the pixels.
  (await loaded.ready).activate_throwing_error_handler();
  return loaded;
}

/** Opens the file for the length of one call. Whatever the library cannot make sense of is damage. */
export async function withHdf5<T>(bytes: Buffer, read: (file: File) => T): Promise<T> {
  const loaded = await (library ??= loadLibrary());
  const { FS: files } = await loaded.ready;
  // The library knows an open file by its name, and one that failed may have stayed open.
  const name = `/${opened++}.h5`;
  files.writeFile(name, bytes, WITHOUT_COPYING);
  try {
    const file = new loaded.File(name, 'r');
    try {
      return read(file);
    } finally {
      file.close();
    }
  } catch (error) {
    if (error instanceof GranuloError) throw error;
    if (++failures % FAILURES_A_COPY === 0 || error instanceof WebAssembly.RuntimeError) library = undefined;
    throw /truncated file/.test(messageOf(error)) ? cutShort() : damaged('its HDF5 structure cannot be read');
  } finally {
    files.truncate(name, 0);
    files.unlink(name);
  }
}

function entityAt<T extends Group | Dataset>(file: File, path: string, type: string): T | undefined {
  const entity = file.get(path);
  return entity && 'type' in entity && entity.type === type ? (entity as T) : undefined;
}

export function datasetAt(file: File, path: string): Dataset | undefined {
  return entityAt<Dataset>(file, path, 'Dataset');
}

/** In order; none where there is no such group. */
export function namesIn(file: File, path: string): string[] {
  return entityAt<Group>(file, path, 'Group')?.keys().sort() ?? [];
}
