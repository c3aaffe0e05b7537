/** Print densities: known when they pose as a calibration, and taken as one when the user says so. */
import { dotsPerInchOrNull, NANOMETRES_IN_INCH, parseLengthNm } from '../../numeric/units.js';
import { formatNm } from './fields.js';
import type { PrintDensity, Reading } from './types.js';

/** JEOL prints 1,280 pixels on 120 mm. */
const JEOL_DENSITY = (1280 * 25.4) / 120;
/** What screens, cameras, printers and scanners leave in a file, in dots per inch. */
const USUAL_DENSITIES = [
  ...[
    1, 72, 75, 96, 100, 120, 144, 150, 180, 192, 200, 240, 300, 350, 360, 400, 600, 720, 800, 1200, 2400,
    4800,
  ],
  ...[JEOL_DENSITY / 2, JEOL_DENSITY, 2 * JEOL_DENSITY],
];
/** Storing a density as whole pixels to a metre moves it by this many dpi, and four digits by this share. */
const [METRIC_ROUNDING, DIGIT_ROUNDING] = [0.03, 2e-4];
/** A measured scale is seldom this near a whole number of dots, up to the finest density given. */
const [WHOLE, FINEST_WHOLE_DENSITY] = [1e-3, 1200];
const METRES_IN_INCH = 0.0254;
/** Under the first, a density is seldom a scan's. Over the second, it is never a print size. */
const [COARSEST_SCAN, FINEST_PRINT] = [150, 1000];

const isScannerStep = (dotsPerInch: number): boolean => dotsPerInch % 10 === 0 || dotsPerInch % 25 === 0;
const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < WHOLE;

/** Without the rounding that storing it left: 599.9988 is 600. */
function tidyDensity(dotsPerInch: number): number {
  const whole = Math.round(dotsPerInch);
  return whole > 0 && Math.abs(dotsPerInch - whole) < METRIC_ROUNDING ? whole : dotsPerInch;
}

export function formatDpi(dotsPerInch: number): string {
  return `${Number(dotsPerInch.toPrecision(6))}dpi`;
}

export function usualDensityNear(dotsPerInch: number): number | undefined {
  return USUAL_DENSITIES.find(
    (usual) =>
      Math.abs(dotsPerInch - usual) <
      Math.max(METRIC_ROUNDING * Math.min(1, usual / 72), DIGIT_ROUNDING * usual),
  );
}

/** The usual density that rounds to so many dots a centimetre. A multiple of ten is more likely meant as it stands. */
export function roundedDensity(dotsPerCentimetre: number): number | undefined {
  if (dotsPerCentimetre % 10 === 0) return undefined;
  return USUAL_DENSITIES.find((usual) => Math.round(usual / (100 * METRES_IN_INCH)) === dotsPerCentimetre);
}

/** The density that a pixel size plainly came from, in whatever unit it is now written. */
export function densityBehind(pixelWidthNm: number): number | undefined {
  const dotsPerInch = NANOMETRES_IN_INCH / pixelWidthNm;
  const [whole, perMetre] = [Math.round(dotsPerInch), dotsPerInch / METRES_IN_INCH];
  // 100 µm is 254 dpi, and is more likely meant.
  const isRoundLength = Math.abs(Number(pixelWidthNm.toPrecision(2)) / pixelWidthNm - 1) < 1e-5;
  const isMetricWhole =
    isWhole(perMetre) &&
    Math.round(perMetre) % 10 !== 0 &&
    Math.round(perMetre) === Math.round(whole / METRES_IN_INCH);
  const isDots = whole > 0 && whole <= FINEST_WHOLE_DENSITY && (isWhole(dotsPerInch) || isMetricWhole);
  return usualDensityNear(dotsPerInch) ?? (isDots && !isRoundLength ? whole : undefined);
}

/** In place of a reading whose length is a print density that some program took over. */
export function asPrintSize(source: string, dotsPerInch: number): Reading {
  const density = tidyDensity(dotsPerInch);
  return {
    source,
    pixelWidthNm: NaN,
    dotsPerInch: density,
    warning: `The ${source} gives ${formatNm(NANOMETRES_IN_INCH / density)} a pixel, which is most likely a print size, and was not used. If it is the true scale, as of a scan, add --pixel-size ${formatDpi(density)}.`,
  };
}

function dotsPerInchOf({ x, unitNm }: PrintDensity): number {
  return tidyDensity((x * NANOMETRES_IN_INCH) / unitNm);
}

/** The density, if it may well be that of a scan, or a microscope program's way of giving its scale. */
export function scanDensityOf(density: PrintDensity | undefined): number | undefined {
  const dotsPerInch = density ? dotsPerInchOf(density) : NaN;
  if (!Number.isFinite(dotsPerInch) || dotsPerInch <= 0) return undefined;
  const isStep = dotsPerInch >= COARSEST_SCAN && isScannerStep(dotsPerInch);
  const isLikely = density?.device === 'scanner' || (isStep && density?.device !== 'camera');
  return isLikely || dotsPerInch > FINEST_PRINT ? dotsPerInch : undefined;
}

function readDensity(density: PrintDensity | undefined, readings: readonly Reading[]): Reading {
  const own = density ? dotsPerInchOf(density) : NaN;
  const hasOwn = own > 0 && Number.isFinite(own);
  const dotsPerInch = readings.find((reading) => reading.dotsPerInch)?.dotsPerInch ?? (hasOwn ? own : NaN);
  if (Number.isNaN(dotsPerInch)) {
    const warning = 'The file records no density. Give it as a number, such as --pixel-size 600dpi.';
    return { source: 'density of the file', pixelWidthNm: NaN, warning };
  }
  const pixelWidthNm = NANOMETRES_IN_INCH / dotsPerInch;
  const isPrintable = dotsPerInch <= FINEST_PRINT && density?.device !== 'scanner';
  const stated = `The file's density of ${formatDpi(dotsPerInch)}`;
  const doubts = [
    density?.doubt,
    isPrintable &&
      !isScannerStep(dotsPerInch) &&
      `${stated} is more likely a default or a print size than a scanner's.`,
    isPrintable &&
      density?.device === 'camera' &&
      `${stated} is a camera's, and says nothing of the specimen.`,
  ];
  return {
    source: `density of the file, ${formatDpi(dotsPerInch)}`,
    pixelWidthNm,
    pixelHeightNm: density && hasOwn ? (pixelWidthNm * density.x) / density.y : NaN,
    doubt: doubts.find((doubt) => typeof doubt === 'string'),
  };
}

/** What `read.pixelSize` says: a length, a density such as `600dpi`, or `dpi` for the file's own. */
export function givenReading(
  given: string,
  density: PrintDensity | undefined,
  readings: readonly Reading[],
): Reading {
  const dotsPerInch = dotsPerInchOrNull(given);
  if (dotsPerInch === 'file') return readDensity(density, readings);
  return {
    source: 'set by the user',
    pixelWidthNm: dotsPerInch === null ? parseLengthNm(given) : NANOMETRES_IN_INCH / dotsPerInch,
  };
}
