import { lstatSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, extname, join, relative, resolve, sep } from 'node:path';
import { GranuloError } from '../../errors.js';
import { classifyFile, HEAD_BYTES, isOwnOutput } from '../../imaging/formats/identify.js';
import { fileError, readPart } from '../files.js';
import { isResultFile, STATE_FOLDER } from '../output/layout.js';
import { compareText, FolderListings } from './listings.js';
import { expandWildcards } from './wildcards.js';

/** An image file to be measured. */
export interface InputFile {
  path: string;
  /** Relative to its input folder, with forward slashes. */
  file: string;
  /** The name of its input folder, lengthened where two inputs share a name. */
  folder: string;
  size: number;
  /** When it or a side-car last changed, in milliseconds. */
  changedAt: number;
  sidecars: string[];
}

export interface Inputs {
  files: InputFile[];
  /** Files that are not images. */
  skipped: number;
  warnings: string[];
}

function statOrNull(path: string): Stats | null {
  try {
    return statSync(path);
  } catch {
    return null; // a broken or circular link
  }
}

/** A file that cannot be opened is judged by its name, so that a locked image becomes a failed row. */
function headOf(path: string): Uint8Array {
  try {
    return readPart(path, 0, HEAD_BYTES);
  } catch {
    return new Uint8Array();
  }
}

/** For each folder, the shortest tail of its path that tells it from the others. */
function distinctNames(folders: readonly string[]): string[] {
  const tail = (path: string, parts: number): string =>
    path.split(/[\\/]/).filter(Boolean).slice(-parts).join('/');
  const distinct = [...new Set(folders)];
  return folders.map((folder) => {
    let parts = 1;
    while (distinct.some((other) => other !== folder && tail(other, parts) === tail(folder, parts))) parts++;
    return tail(folder, parts).replaceAll(':', '') || 'images';
  });
}

class InputSearch {
  readonly found: Inputs = { files: [], skipped: 0, warnings: [] };
  /** Real paths, so that a file or folder reached twice counts once. */
  readonly #seen = new Set<string>();
  readonly #listings = new FolderListings();

  /** The output folder's own files are not counted as passed over. */
  constructor(private readonly out: string | null) {}

  addFolder(path: string, prefix: string, folder: string): void {
    const real = realpathSync(path);
    if (!this.#isNew(real)) return;
    for (const entry of this.#listings.entriesOf(path)) {
      if (entry.name === STATE_FOLDER) continue;
      const child = join(path, entry.name);
      const stats = statOrNull(child);
      if (!stats) this.#addUnreachable(child, { file: prefix + entry.name, folder });
      else if (stats.isDirectory()) this.#addSubfolder(child, `${prefix}${entry.name}/`, folder);
      else if (!stats.isFile() || !this.#isImage(child) || this.#listings.seriesOf(child).length > 0)
        this.found.skipped += Number(!this.#isOutput(child));
      else
        this.addFile(
          child,
          entry.isSymbolicLink() ? realpathSync(child) : join(real, entry.name),
          { file: prefix + entry.name, folder },
          stats,
        );
    }
  }

  addNamedFile(path: string, folder: string, stats: Stats): void {
    const series = this.#listings.seriesOf(path);
    if (series.length > 0)
      for (const one of series) this.addNamedFile(one, folder, statOrNull(one) ?? lstatSync(one));
    else if (stats.isSymbolicLink())
      this.#addFailing(path, { file: basename(path), folder }); // it leads nowhere
    else if (stats.isFile() && this.#isImage(path))
      this.addFile(path, realpathSync(path), { file: basename(path), folder }, stats);
    else this.found.skipped++;
  }

  addFile(path: string, real: string, names: Pick<InputFile, 'file' | 'folder'>, stats: Stats): void {
    if (!this.#isNew(real)) return;
    const sidecars = this.#listings.sidecarsOf(path).filter((sidecar) => statOrNull(sidecar)?.isFile());
    const changedAt = Math.max(
      stats.ctimeMs,
      ...sidecars.map((sidecar) => statOrNull(sidecar)?.ctimeMs ?? 0),
    );
    this.found.files.push({ path, ...names, size: stats.size, changedAt, sidecars });
  }

  /** What is listed but cannot be reached is judged by its name. With no extension, it may be a folder of images. */
  #addUnreachable(path: string, names: Pick<InputFile, 'file' | 'folder'>): void {
    if (this.#isImage(path)) return this.#addFailing(path, names);
    this.found.skipped += Number(!this.#isOutput(path));
    if (extname(path) === '' && !basename(path).startsWith('.'))
      this.found.warnings.push(
        `${path} leads nowhere. If it stood for a folder, its images are missing from this result. Mend or remove the link.`,
      );
  }

  /** Reading it will fail and say why, so that its lot has a failed row. */
  #addFailing(path: string, names: Pick<InputFile, 'file' | 'folder'>): void {
    if (this.#isNew(`unreachable ${path}`))
      this.found.files.push({ path, ...names, size: 0, changedAt: 0, sidecars: [] });
  }

  #isOutput(path: string): boolean {
    return this.out !== null && isResultFile(relative(this.out, path).replaceAll(sep, '/'));
  }

  #isImage(path: string): boolean {
    const head = headOf(path);
    return !isOwnOutput(head) && classifyFile(head, basename(path)) === 'image';
  }

  #addSubfolder(path: string, prefix: string, folder: string): void {
    try {
      this.addFolder(path, prefix, folder);
    } catch (error) {
      const worded = fileError('read', path, error);
      if (!(worded instanceof GranuloError)) throw error;
      this.found.warnings.push(`${worded.message} Any images in it are missing from this result.`);
      // A disk's own locked folders lie at the top, and belong to no lot.
      if (prefix.split('/').length > 2) this.#addFailing(path, { file: prefix.slice(0, -1), folder });
    }
  }

  #isNew(real: string): boolean {
    return this.#seen.size < this.#seen.add(real).size;
  }
}

/** The images among the named files and under the named folders, sorted by `file`. */
export function findInputs(inputs: readonly string[], out?: string): Inputs {
  const located = inputs.flatMap(expandWildcards).map((input) => {
    try {
      return { input, path: resolve(input), stats: statOrNull(input) ?? lstatSync(input) };
    } catch (error) {
      throw fileError('read', input, error);
    }
  });
  const folders = distinctNames(
    located.map(({ path, stats }) => (stats.isDirectory() ? path : dirname(path))),
  );
  const search = new InputSearch(out === undefined ? null : resolve(out));
  located.forEach(({ input, path, stats }, i) => {
    try {
      if (stats.isDirectory()) search.addFolder(path, '', folders[i]);
      else search.addNamedFile(path, folders[i], stats);
    } catch (error) {
      throw fileError('read', input, error);
    }
  });
  search.found.files.sort((a, b) => compareText(a.file, b.file) || compareText(a.folder, b.folder));
  return search.found;
}

export function assertSomeImages({ files, skipped }: Inputs, inputs: readonly string[]): void {
  if (files.length > 0) return;
  const passedOver =
    skipped > 0 ? ` (${skipped} other ${skipped === 1 ? 'file was' : 'files were'} passed over)` : '';
  throw new GranuloError(
    `No images were found in ${inputs.join(', ') || 'the inputs'}${passedOver}. Name a folder that holds PNG, TIFF, JPEG, WebP, BMP or PNM files, or a microscope's own: DM3, DM4, SER, MRC, EMD or CZI.`,
  );
}
