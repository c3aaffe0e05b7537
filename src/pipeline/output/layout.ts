/** granulo's own corner of an output folder: the lock, the cache, the record of its files, and those not yet in place. */
export const STATE_FOLDER = '.granulo';

/** The files of a run. A later run into the same folder removes those that it does not write again. */
export function isResultFile(relative: string): boolean {
  return /^(result\.json|(images|grains|spectra|lots)\.csv|report\.(html|pdf)|(labels|overlays|charts)\/.*)$/s.test(
    relative,
  );
}

/** The files that result.json alone is enough to write again. */
export function isReportFile(relative: string): boolean {
  return /^((images|lots)\.csv|report\.(html|pdf)|charts\/.*)$/s.test(relative);
}
