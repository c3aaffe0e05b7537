import { grouped } from '../collections.js';
import { type ImageSample, type Omission, unpackOmissions } from '../grains/image-sample.js';
import { sum } from '../numeric/statistics.js';
import type { ImageResult } from '../result/image.js';
import { isCounted, type LengthUnit, lengthUnitOf } from './quantities.js';
import type { Lot } from './schema.js';

/** One image's part in a lot's figures, in the lot's unit. */
export interface Field {
  name: string;
  /** The length of a pixel. */
  scale: number;
  area: number;
  coverage: number;
  /** Null when it holds no whole grain, or grains were not measured. */
  sample: ImageSample | null;
}

/** A field with what its figures leave out. */
export interface LotField extends Field {
  /** Diameters are in pixels. */
  omissions: Omission[];
  /** The other images of this field, which are not counted. */
  otherViews: Field[];
}

/** The images of one lot, and those among them that may be pooled. */
export interface Members {
  name: string;
  unit: LengthUnit;
  /** Less those that a reviewer left out. */
  images: ImageResult[];
  excludedCount: number;
  /** Each field once, however many images show it. */
  fields: LotField[];
  flaggedImages: Lot['flaggedImages'];
}

interface Member {
  image: ImageResult;
  sample: ImageSample | null;
}

function hasWholeGrains({ sample }: Member): boolean {
  return sample !== null && sample.weight.length > 0;
}

/** The unit of most of the images that say most, so that blank ones never outvote the rest; nm on a tie. */
function majorityUnit(members: readonly Member[]): LengthUnit {
  const withStatus = (status: string): Member[] => members.filter(({ image }) => image.status === status);
  const ranks = [members.filter(hasWholeGrains), withStatus('ok'), withStatus('empty')];
  const voters = ranks.find((rank) => rank.length > 0) ?? [];
  const calibrated = voters.filter(({ image }) => lengthUnitOf(image) === 'nm').length;
  return calibrated > 0 && 2 * calibrated >= voters.length ? 'nm' : 'px';
}

/** A field is doubtful when any view of it is, so that a cleaner copy clears nothing. */
function flagOf(views: readonly Member[], unit: LengthUnit): keyof Lot['flaggedImages'] | null {
  const [{ image }] = views;
  if (image.status !== 'ok') return image.status;
  if (lengthUnitOf(image) !== unit) return 'leftOut';
  return views.some((view) => view.image.warnings.length > 0) ? 'doubtful' : null;
}

/** An empty image stays in: it is a field of density zero. */
function isPooled({ image }: Member, unit: LengthUnit): boolean {
  return image.status !== 'failed' && lengthUnitOf(image) === unit && Boolean(image.fieldArea);
}

function fieldOf(member: Member): Field {
  const { name, pixelSizeNm, fieldArea, coverage } = member.image;
  const scale = pixelSizeNm ?? 1;
  return {
    name,
    scale,
    area: (fieldArea ?? 0) * scale ** 2,
    coverage: coverage ?? 0,
    sample: hasWholeGrains(member) ? member.sample : null,
  };
}

function membersOf(name: string, all: Member[]): Members {
  const members = all.filter(({ image }) => isCounted(image));
  const repeats = grouped(members.map((member) => [member.image.sameFieldAs, member]));
  const counted = repeats.get(undefined) ?? [];
  const unit = majorityUnit(counted);
  const flaggedImages = { failed: 0, empty: 0, leftOut: 0, doubtful: 0 };
  const fields: LotField[] = [];
  for (const member of counted) {
    const others = repeats.get(member.image.name) ?? [];
    const flag = flagOf([member, ...others], unit);
    if (flag) flaggedImages[flag]++;
    if (!isPooled(member, unit)) continue;
    fields.push({
      ...fieldOf(member),
      omissions: unpackOmissions(member.sample?.omissions),
      otherViews: others.filter((other) => isPooled(other, unit)).map(fieldOf),
    });
  }
  const images = members.map(({ image }) => image);
  return { name, unit, images, excludedCount: all.length - images.length, fields, flaggedImages };
}

/** Groups images by lot, in order of first appearance. Calibrated and uncalibrated images are never pooled. */
export function groupIntoLots(
  images: readonly ImageResult[],
  samples: readonly (ImageSample | null)[],
): Members[] {
  const lots = grouped(images.map((image, row) => [image.lot, { image, sample: samples[row] }]));
  return Array.from(lots, ([name, members]) => membersOf(name, members));
}

export function countGrains(fields: readonly Field[]): number {
  return fields.reduce((count, field) => count + (field.sample?.weight.length ?? 0), 0);
}

/** The fields that say something of the grains: those with whole ones or, where none were measured, with any. */
export function informative<Item extends Field>(fields: readonly Item[]): Item[] {
  const withGrains = fields.filter(({ sample }) => sample);
  return withGrains.length > 0 ? withGrains : fields.filter(({ coverage }) => coverage > 0);
}

/** In an order that follows from the pixels alone, so that no name, unit or order of the files moves a resample. */
export function inOwnOrder(fields: readonly Field[]): Field[] {
  const keyed = fields.map((field) => ({
    field,
    keys: [sum(field.sample?.diameter ?? []), sum(field.sample?.aspect ?? []), field.coverage, field.area],
  }));
  keyed.sort((a, b) => a.keys.map((key, i) => key - b.keys[i]).find((gap) => gap !== 0) ?? 0);
  return keyed.map(({ field }) => field);
}
