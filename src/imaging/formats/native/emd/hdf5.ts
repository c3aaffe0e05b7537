/** Runs the HDF5 library on bytes in memory. This build of it sees no disk, so a link in a file leads nowhere. */
import h5wasm, { type File } from 'h5wasm';
import { GranuloError, messageOf } from '../../../../errors.js';
import { cutShort, damaged } from '../../raster.js';

const library = await h5wasm.ready;
// Without this, a failed read is only printed, and leaves whatever was in memory as the pixels.
library.activate_throwing_error_handler();

const WITHOUT_COPYING = { flags: 'w', canOwn: true };

/** The library knows an open file by its name, and one that failed may have stayed open. */
let opened = 0;

/** Opens the file for the length of one call. Whatever the library cannot make sense of is damage. */
export function withHdf5<T>(bytes: Buffer, read: (file: File) => T): T {
  const name = `/${opened++}.h5`;
  library.FS.writeFile(name, bytes, WITHOUT_COPYING);
  try {
    const file = new h5wasm.File(name, 'r');
    try {
      return read(file);
    } finally {
      file.close();
    }
  } catch (error) {
    if (error instanceof GranuloError) throw error;
    throw /truncated file/.test(messageOf(error)) ? cutShort() : damaged('its HDF5 structure cannot be read');
  } finally {
    library.FS.truncate(name, 0);
    library.FS.unlink(name);
  }
}
