import { recordOf } from '../../collections.js';
import type { FeatureInput } from '../../features/types.js';
import { measureGrains } from '../../grains/measure.js';
import { describeRanges, hasRanges } from '../../grains/measures/keep.js';
import { isClassed, LEAST_SIZED } from '../../grains/resolution.js';
import { sampleOf, shapeShares, sizeSummary } from '../../grains/sizes.js';
import type { Grain, SizePercentiles, SizeSummary } from '../../grains/types.js';
import { xOf, zOf } from '../../granulometry/moments.js';
import { diagonalSpectra, patternSpectra } from '../../granulometry/spectra.js';
import type { Spectrum } from '../../granulometry/types.js';
import { visibleArea } from '../../imaging/field/region.js';
import type { ImageFrame, Micrograph } from '../../imaging/types.js';
import { sum } from '../../numeric/statistics.js';
import type { SegmentSettings } from '../../segmentation/options.js';
import { segment } from '../../segmentation/segment.js';
import { DROP_REASONS, type Segmentation } from '../../segmentation/types.js';
import type { MeasureSettings } from '../settings/measure.js';
import { filtered, type FilteredOut } from './filter.js';
import { featureGroupsOf, measuresGrains } from './needs.js';
import { failedValues, type ImageValues } from './records.js';

export interface Measurement {
  values: ImageValues;
  /** Null when grains were not measured. */
  grains: Grain[] | null;
  /** By direction: vertical, horizontal, diagonal45, diagonal135, grainVertical, grainHorizontal. */
  spectra: Record<string, Spectrum>;
  /** Without the grains that `measure.keep` left out. */
  segmentation: Segmentation;
  /** Absent without a filter. */
  filteredOut?: FilteredOut;
}

function featuresOf(input: FeatureInput, settings: MeasureSettings): ImageValues['features'] {
  const features: ImageValues['features'] = {};
  for (const group of featureGroupsOf(settings)) {
    group.compute(input).forEach((value, i) => {
      features[group.features[i].name] = Number.isFinite(value) ? value : null;
    });
  }
  return features;
}

function scaled(sizes: SizeSummary, factor: number): SizeSummary {
  const scale = ({ d10, d50, d90, span }: SizePercentiles): SizePercentiles => ({
    d10: d10 * factor,
    d50: d50 * factor,
    d90: d90 * factor,
    span,
  });
  return { number: scale(sizes.number), area: scale(sizes.area), volume: scale(sizes.volume) };
}

function addGrainValues(values: ImageValues, grains: Grain[]): void {
  const sample = sampleOf(grains);
  const sizes = sizeSummary(sample);
  values.grainCount = grains.length;
  values.edgeGrainCount = grains.filter((grain) => grain.onEdge).length;
  const whole = grains.filter((grain) => !grain.onEdge);
  values.oversizeCount = grains.filter((grain) => grain.oversize).length;
  values.unsizedCount = whole.filter(({ diameter }) => diameter < LEAST_SIZED).length;
  values.unclassedCount = whole.filter(({ diameter, shape }) => !isClassed(diameter, shape)).length;
  if (sizes) {
    values.sizes = scaled(sizes, values.pixelSizeNm ?? 1);
    values.d50 = values.sizes.number.d50;
    values.shapeShares = shapeShares(sample);
  } else if (grains.length > 0) {
    values.warnings.push(
      'Every grain is cut by the frame or an excluded area, so there are no sizes. Use a lower magnification.',
    );
  }
}

/** Segments and measures one image. Files and rendered images both pass through here. */
export async function measureImage(
  micrograph: Micrograph,
  settings: { segment: SegmentSettings; measure: MeasureSettings },
): Promise<Measurement> {
  return measureOutlines(micrograph, await segment(micrograph, settings.segment), settings.measure);
}

/** Measures the grains that a method found, or that a person has corrected. */
export function measureOutlines(
  micrograph: ImageFrame,
  found: Segmentation,
  measure: MeasureSettings,
): Measurement {
  const { width, height, pixelSizeNm, pixelSizeSource, infoBarRows, field, shape, region } = micrograph;
  const { learnt } = found;
  const excluded = learnt?.excluded ?? micrograph.excluded;
  const view = { field, excluded, shape };
  const filter = hasRanges(measure.keep) ? filtered(found, view, measure.keep, pixelSizeNm) : undefined;
  const { segmentation = found, filteredOut } = filter ?? {};
  const mask = segmentation.mask();
  const imageFrame = patternSpectra(mask);
  const spectra: Measurement['spectra'] = { ...imageFrame, ...(measure.diagonals && diagonalSpectra(mask)) };
  const area = visibleArea(view);
  const grainArea = sum(imageFrame.vertical.area);
  const values: ImageValues = {
    ...failedValues(''),
    status: 'ok',
    message: undefined,
    warnings: [...micrograph.warnings, ...segmentation.warnings],
    width,
    height,
    pixelSizeNm,
    pixelSizeSource,
    ...(micrograph.pixelSizeInDoubt && { pixelSizeInDoubt: true }),
    ...(micrograph.scaleBar && { scaleBar: micrograph.scaleBar }),
    ...(micrograph.showsScaleBar && { showsScaleBar: true }),
    ...(micrograph.scanDpi !== undefined && { scanDpi: micrograph.scanDpi }),
    infoBarRows,
    field,
    excluded,
    ...(region && { region }),
    fieldArea: area,
    segmentation: segmentation.choices,
    ...(learnt && { weightsSha256: learnt.weightsSha256, outlineConfidence: learnt.outlineConfidence }),
    coverage: area > 0 ? grainArea / area : null,
    dropped: recordOf(DROP_REASONS, (reason) => found.dropped.filter((one) => one.reason === reason).length),
    ...(filteredOut && { filteredCount: filteredOut.grains.length }),
  };
  if (grainArea === 0) {
    const remedy = learnt
      ? 'try segment.method: threshold'
      : 'set the polarity or the level in the segment stage';
    const message = values.filteredCount
      ? `measure.keep (${describeRanges(measure.keep)}) leaves out every grain. Check its ranges.`
      : `No grains were found. If there are some, ${remedy}.`;
    return {
      values: { ...values, status: 'empty', message, grainCount: 0, edgeGrainCount: 0 },
      grains: [],
      spectra: {},
      segmentation,
      filteredOut,
    };
  }

  const measured =
    filter?.measured ?? (measuresGrains(measure) ? measureGrains(segmentation.labels(), view) : null);
  if (measured) addGrainValues(values, measured.grains);
  const ownFrame = measure.frame === 'grain' ? measured?.ownFrame : undefined;
  if (ownFrame) {
    spectra.grainVertical = ownFrame.spectra.vertical;
    spectra.grainHorizontal = ownFrame.spectra.horizontal;
  }
  const z = [...(ownFrame?.z ?? zOf(imageFrame))];
  const x = [...xOf(z)];
  const grains = measured?.grains ?? null;
  const features = featuresOf(
    {
      mask,
      labels: () => segmentation.labels(),
      pixelSizeNm,
      fieldArea: area,
      z,
      x,
      grains: grains ?? [],
      learnt: segmentation.learnt,
    },
    measure,
  );
  return { values: { ...values, z, x, features }, grains, spectra, segmentation, filteredOut };
}
