/** The classes method: each piece of a class other than the ground and the boundary is one grain. */
import { GranuloError } from '../../../errors.js';
import type { Micrograph } from '../../../imaging/types.js';
import type { Components } from '../../../raster/components.js';
import { areaOf, regionsOfLabels } from '../../../raster/regions.js';
import { forEachRun, selectRuns } from '../../../raster/run-sets.js';
import type { Runs } from '../../../raster/runs.js';
import type { LabelImage } from '../../../raster/types.js';
import { fixedMinDiameter } from '../../min-diameter.js';
import type { SegmentSettings } from '../../options.js';
import { viewsOf } from '../../paint.js';
import type { Segmentation } from '../../types.js';
import { clumpWarnings, sampleWarnings } from '../../warnings.js';
import { cleaned, cleanUpChoices } from '../clean-up.js';
import { type ClassValue, keyOf, valueOf } from '../values.js';
import { patchesOf } from './patches.js';
import type { ClassMap } from './recognise.js';
import { rolesOf } from './roles.js';
import { spanTester, traitsOf } from './traits.js';

const MOST_SET_CLASSES = 64;
/** In pixels. A boundary that lies further from any grain stays as it is. */
const MOST_GROWTH = 32;

/** The classes of an image that the user says is a class mask. */
function declaredMap(micrograph: Micrograph, { groundClass, boundaryClass }: SegmentSettings): ClassMap {
  const patches = patchesOf(micrograph, MOST_SET_CLASSES);
  if (!patches) {
    throw new GranuloError(
      `The image is to be read as classes, but it holds noise or more than ${MOST_SET_CLASSES} values, like a photograph or a JPEG. ` +
        'Save the classes as PNG or TIFF, or use segment.method auto.',
    );
  }
  const indexOf = (value: ClassValue | undefined): number | null | undefined => {
    if (value === undefined) return undefined;
    const index = patches.keys.indexOf(keyOf(value, micrograph));
    return index < 0 ? null : index;
  };
  const fixed = { ground: indexOf(groundClass), boundary: indexOf(boundaryClass) };
  return { patches, ...rolesOf(patches, traitsOf(patches, micrograph.field), fixed) };
}

function grainPieces(
  { patches, ground, boundary }: ClassMap,
  { field }: Micrograph,
): { runs: Runs; components: Components } {
  const { runs, pieces, classOfPiece } = patches;
  const spansField = spanTester(patches, field);
  // Outlines drawn on a ground leave that ground in the class of their insides.
  const isGrain = (piece: number): boolean =>
    ![ground, boundary].includes(classOfPiece[piece]) && !(ground === null && spansField(piece));
  let count = 0;
  const numbers = Int32Array.from(pieces.areas, (_, piece) => (isGrain(piece) ? count++ : -1));
  return {
    runs: selectRuns(runs, (run) => numbers[pieces.ofRun[run]] >= 0),
    components: {
      count,
      ofRun: pieces.ofRun.map((piece) => numbers[piece]).filter((number) => number >= 0),
      areas: pieces.areas.filter((_, piece) => numbers[piece] >= 0),
    },
  };
}

/** Gives each boundary pixel to the grain that reaches it first, by sides and by corners in turn, which is nearly round. */
function growIntoBoundary({ width, data }: LabelImage, { patches, boundary }: ClassMap): void {
  let left: number[] = [];
  forEachRun(patches.runs, (y, from, to, run) => {
    if (patches.classOfPiece[patches.pieces.ofRun[run]] !== boundary) return;
    for (let x = from; x < to; x++) left.push(y * width + x);
  });
  for (let round = 0; round < MOST_GROWTH && left.length > 0; round++) {
    const upright = (i: number): number => data[i - width] || data[i + width] || 0;
    const beside = (i: number): number => data[i] || (round % 2 ? upright(i) : 0);
    const taken = left.map(
      (i) => upright(i) || (i % width > 0 ? beside(i - 1) : 0) || ((i + 1) % width > 0 ? beside(i + 1) : 0),
    );
    left = left.filter((i, k) => (data[i] = taken[k]) === 0);
  }
}

/** `recognised` is null when the user asked for this method. */
export function segmentFromClasses(
  micrograph: Micrograph,
  settings: SegmentSettings,
  recognised: ClassMap | null,
): Segmentation {
  const map = recognised ?? declaredMap(micrograph, settings);
  const { keys } = map.patches;
  const [ground, boundary] = [map.ground, map.boundary].map((index) =>
    index === null ? 'none' : valueOf(keys[index], micrograph),
  );
  const minDiameter = fixedMinDiameter(settings, micrograph.pixelSizeNm) ?? 0;
  const grains = cleaned(micrograph, grainPieces(map, micrograph), settings, areaOf(minDiameter));
  const labels = grains.labels();
  if (settings.growIntoBoundary) growIntoBoundary(labels, map);

  const judged = settings.method === 'auto' ? regionsOfLabels(labels) : [];
  const outlineWarnings = clumpWarnings(judged, settings.split === true);
  if (map.isUnsure) {
    outlineWarnings.unshift(
      `It was read as a class mask with ground ${ground} and boundary ${boundary}, but could be read otherwise. ` +
        'Check the overlay, and set segment.groundClass and boundaryClass; or segment.method: network if it is a photograph.',
    );
  }
  if (map.ground === null && (settings.groundClass ?? 'none') !== 'none') {
    const values = keys.map((key) => valueOf(key, micrograph)).join(', ');
    outlineWarnings.unshift(
      `No pixel has the value ${settings.groundClass} of segment.groundClass. The image holds ${values}.`,
    );
  }
  const choices = {
    method: 'classes',
    groundClass: settings.groundClass ?? ground,
    boundaryClass: settings.boundaryClass ?? boundary,
    growIntoBoundary: settings.growIntoBoundary ?? false,
    ...cleanUpChoices(settings, minDiameter),
  };
  const warnings = [...outlineWarnings, ...sampleWarnings(judged, 1)];
  return { ...viewsOf(labels), choices, warnings, outlineWarnings, dropped: grains.dropped };
}
