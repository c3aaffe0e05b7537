/** Decides where in a picture the specimen is. */
import { GranuloError } from '../errors.js';
import { intersection } from '../raster/boxes.js';
import type { Box } from '../raster/types.js';
import { findClearBar } from './annotations/clear-bar.js';
import { findAnnotations } from './annotations/find.js';
import { findInfoBar } from './annotations/info-bar.js';
import { calibrate, type Calibration } from './calibration/calibrate.js';
import { isMaskLike } from './drawn.js';
import { unlessTiles } from './field/padding.js';
import { withRegion } from './field/region.js';
import type { ReadSettings } from './settings.js';
import type { Exclusion, Micrograph, Picture } from './types.js';

function fieldOf({ width, height }: Picture, infoBarRows: number, crop: Box | null): Box {
  if (infoBarRows >= height) {
    throw new GranuloError(
      `read.infoBar (${infoBarRows} rows) leaves nothing of its ${height} rows. Lower it.`,
    );
  }
  const specimen = { x: 0, y: 0, width, height: height - infoBarRows };
  const field = crop ? intersection(specimen, crop) : specimen;
  if (!field)
    throw new GranuloError(
      `read.crop lies outside its ${width} × ${specimen.height} pixels of specimen. Move the box.`,
    );
  return field;
}

function clipped(boxes: readonly Box[], field: Box, reason: Exclusion['reason']): Exclusion[] {
  return boxes.flatMap((box) => {
    const inside = intersection(box, field);
    return inside ? { ...inside, reason } : [];
  });
}

/** Masks and label images are never searched for a bar or annotations: all that they hold is grains. */
export function micrographOf(
  picture: Picture,
  settings: ReadSettings,
  calibration: Calibration = calibrate(picture, [], settings.pixelSize),
): Micrograph {
  const { height } = picture;
  const { barRows, ...scale } = calibration;
  const knownRows = settings.infoBar === 'auto' ? barRows : settings.infoBar;
  const isSearched = (knownRows === null || settings.annotations) && !isMaskLike(picture);
  const solidRows = knownRows ?? (isSearched ? unlessTiles(picture, findInfoBar(picture), settings) : 0);
  const annotations = isSearched && settings.annotations ? findAnnotations(picture, height - solidRows) : [];
  const infoBarRows = knownRows ?? (solidRows || findClearBar(annotations, picture));
  const field = fieldOf(picture, infoBarRows, settings.crop);
  const excluded = [
    ...clipped(annotations, field, 'annotation'),
    ...clipped(settings.exclude, field, 'user'),
  ];
  return withRegion({ ...picture, ...scale, infoBarRows, field, excluded }, settings);
}
