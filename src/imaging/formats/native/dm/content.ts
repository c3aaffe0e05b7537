/** What an image of a DigitalMicrograph file shows, by its axes and its tags. */
import type { GranuloError } from '../../../../errors.js';
import type { Reading } from '../../../calibration/types.js';
import { type AxisKind, axisKind } from '../axes.js';
import { unitNm } from '../../../calibration/units.js';
import { CONTENTS, notAMicrograph } from '../series.js';
import type { DmTag } from './tags.js';

export interface DmAxis {
  size: number;
  step: number;
  unit: string;
  kind: AxisKind;
}

/** Fastest first. */
export function axesOf(image: DmTag): DmAxis[] {
  const calibrations = image.at('ImageData', 'Calibrations', 'Dimension').children;
  return image.at('ImageData', 'Dimensions').children.map(({ number: size }, i) => {
    const unit = calibrations.at(i)?.at('Units').text ?? '';
    return {
      size,
      step: Math.abs(calibrations.at(i)?.at('Scale').number ?? NaN),
      unit,
      kind: axisKind(unit),
    };
  });
}

/** A scanned picture is taken with the lenses set for diffraction too, so that mode tells only of a camera's. */
function isCameraInDiffraction(image: DmTag): boolean {
  const tags = image.at('ImageTags');
  const isScanned =
    tags.at('DigiScan').children.length > 0 ||
    /STEM/i.test(tags.at('Microscope Info', 'Illumination Mode').text);
  return !isScanned && /^diffraction$/i.test(tags.at('Microscope Info', 'Operation Mode').text);
}

/** Undefined for a picture of the specimen, or a stack of them. */
export function refusalOfImage(image: DmTag, axes: readonly DmAxis[]): GranuloError | undefined {
  const format = image.at('ImageTags', 'Meta Data', 'Format').text;
  const long = axes.filter(({ size }) => size > 1);
  const [energy, reciprocal] = ['energy', 'reciprocal'].map((kind) =>
    axes.find((axis, i) => axis.kind === kind && (i < 2 || axis.size > 1)),
  );
  if (energy || /^spectrum/i.test(format)) {
    const content = long.length > 1 ? CONTENTS.spectrumImage : CONTENTS.spectrum;
    return notAMicrograph(content, energy && `an axis is in ${energy.unit}`);
  }
  if (axes.length < 2 || axes[1].size === 1) return notAMicrograph(CONTENTS.profile, 'it has one row');
  if (reciprocal || /^diffraction/i.test(format)) {
    const content = long.length > 3 ? CONTENTS.scannedPatterns : CONTENTS.pattern;
    return notAMicrograph(content, reciprocal && `its pixels are in ${reciprocal.unit}`);
  }
  const time = axes.slice(0, 2).find(({ kind }) => kind === 'time');
  if (time) return notAMicrograph('a plot against time', `an axis is in ${time.unit}`);
  if (axes[0].kind !== 'length' && isCameraInDiffraction(image))
    return notAMicrograph(CONTENTS.pattern, 'the microscope was in diffraction mode');
  return undefined;
}

/** An uncalibrated axis has a step of 1 and no unit. */
export function readingOfImage(image: DmTag, [x, y]: readonly DmAxis[]): Reading[] {
  const [pixelWidthNm, pixelHeightNm] = [x, y].map(({ step, unit }) => step * unitNm(unit));
  if (!(pixelWidthNm > 0)) return [];
  const doubts = [
    pixelHeightNm > 0
      ? ''
      : 'The file calibrates the width of a pixel but not its height, so it was taken to be square.',
    isCameraInDiffraction(image)
      ? 'The microscope was in diffraction mode, so this may be a diffraction pattern, although it is calibrated in lengths.'
      : '',
  ];
  const doubt = doubts.filter(Boolean).join(' ') || undefined;
  return [
    { source: 'DigitalMicrograph calibration', instrument: 'microscope', pixelWidthNm, pixelHeightNm, doubt },
  ];
}
