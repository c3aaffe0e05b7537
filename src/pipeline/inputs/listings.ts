import { type Dirent, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { grouped } from '../../collections.js';
import { isCompanionName, isOmeTiffName } from '../../imaging/calibration/ome/names.js';
import { sidecarNames } from '../../imaging/formats/identify.js';
import { isEmiName } from '../../imaging/formats/native/tia/names.js';

/** By code unit, so that the order is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

interface FolderListing {
  /** In order, by lower-case name. */
  entries: Map<string, Dirent[]>;
  /** The names of the files that each side-car would belong to, by its lower-case name. */
  owners?: Map<string, string[]>;
}

function sidecarKeys(name: string): string[] {
  return [...new Set(sidecarNames(name).map((sidecar) => sidecar.toLowerCase()))];
}

/** Lists each folder once, and says which of its files belong together. */
export class FolderListings {
  readonly #listings = new Map<string, FolderListing>();

  entriesOf(folder: string): Dirent[] {
    return [...this.#list(folder).entries.values()].flat();
  }

  /** The paths beside a file that are named as its side-cars. */
  sidecarsOf(path: string): string[] {
    const { entries } = this.#list(dirname(path));
    const companions = isOmeTiffName(path) ? [...entries.keys()].filter(isCompanionName) : [];
    return [...new Set([...sidecarKeys(basename(path)), ...companions])]
      .flatMap((name) => entries.get(name) ?? [])
      .map((entry) => join(dirname(path), entry.name))
      .filter((sidecar) => sidecar !== path);
  }

  /** The SER files that an EMI file stands for; none for any other file. */
  seriesOf(path: string): string[] {
    if (!isEmiName(path)) return [];
    const folder = dirname(path);
    const listing = this.#list(folder);
    listing.owners ??= grouped(
      this.entriesOf(folder).flatMap(({ name }) => sidecarKeys(name).map((key) => [key, name] as const)),
    );
    return (listing.owners.get(basename(path).toLowerCase()) ?? []).map((name) => join(folder, name));
  }

  #list(folder: string): FolderListing {
    let listing = this.#listings.get(folder);
    if (!listing) {
      const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) =>
        compareText(a.name, b.name),
      );
      listing = { entries: grouped(entries.map((entry) => [entry.name.toLowerCase(), entry])) };
      this.#listings.set(folder, listing);
    }
    return listing;
  }
}
