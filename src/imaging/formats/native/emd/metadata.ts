/** The JSON document that Velox keeps for each frame. */
import { z } from 'zod';
import type { GranuloError } from '../../../../errors.js';
import type { Reading } from '../../../calibration/types.js';
import { NANOMETRES_IN_METRE } from '../../../calibration/fields.js';
import { damaged } from '../../raster.js';
import { axisKind, metreStepNm } from '../axes.js';
import { unitNm } from '../../../calibration/units.js';
import { CONTENTS, notAMicrograph } from '../series.js';

/** `Optics.OperatingMode` and `Optics.ProjectorMode`. A scanned picture is taken in diffraction too. */
const [TEM_MODE, DIFFRACTION_MODE] = [1, 1];
const LONGEST_NAME = 40;

/** Numbers are written as text. */
const number = z.coerce.number().catch(NaN);
const text = z.string().catch('');
const metadataSchema = z.object({
  BinaryResult: z
    .object({
      Detector: text,
      PixelSize: z.object({ width: number, height: number }).optional().catch(undefined),
      PixelUnitX: text,
      PixelUnitY: text,
      Offset: z.unknown().optional(),
    })
    .optional(),
  Optics: z.object({ OperatingMode: number, ProjectorMode: number }).optional(),
  Stage: z.object({ Position: z.unknown().optional() }).optional(),
});

export interface VeloxFrame {
  detector: string;
  /** Alike in frames that look at one place, at one scale. */
  view: string;
  reading: Reading;
  refusal?: GranuloError;
}

/** `bytes` is padded with zeros. A frame with none has no calibration. */
export function veloxFrameOf(bytes: Buffer): VeloxFrame {
  const end = bytes.indexOf(0);
  let metadata: z.infer<typeof metadataSchema>;
  try {
    metadata = metadataSchema.parse(JSON.parse(bytes.toString('utf8', 0, end < 0 ? undefined : end) || '{}'));
  } catch {
    throw damaged("an image's metadata cannot be read");
  }
  const { BinaryResult: result, Optics: optics, Stage: stage } = metadata;
  const unit = result?.PixelUnitX ?? '';
  const stepNm = (step = NaN, stepUnit = unit): number =>
    metreStepNm((step * unitNm(stepUnit)) / NANOMETRES_IN_METRE);
  const pixelWidthNm = stepNm(result?.PixelSize?.width);
  const pixelHeightNm = stepNm(result?.PixelSize?.height, result?.PixelUnitY || unit);
  const isCameraInDiffraction =
    optics?.OperatingMode === TEM_MODE && optics.ProjectorMode === DIFFRACTION_MODE;
  let refusal: GranuloError | undefined;
  if (axisKind(unit) === 'reciprocal')
    refusal = notAMicrograph(CONTENTS.pattern, `its pixels are in ${unit}`);
  else if (axisKind(unit) === 'energy') refusal = notAMicrograph(CONTENTS.spectrum, `an axis is in ${unit}`);
  else if (isCameraInDiffraction && !(pixelWidthNm > 0))
    refusal = notAMicrograph(CONTENTS.pattern, 'the microscope was in diffraction mode');
  return {
    detector: result?.Detector.slice(0, LONGEST_NAME) ?? '',
    view: JSON.stringify([pixelWidthNm.toPrecision(6), result?.Offset, stage?.Position]),
    reading: { source: 'Velox metadata', instrument: 'TEM', pixelWidthNm, pixelHeightNm },
    refusal,
  };
}
