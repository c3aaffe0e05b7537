import { type OddImage, oddImagesOf } from './doubts/odd-images.js';
import { omittedDoubt, withUnaccounted } from './doubts/omitted.js';
import { blankDoubt, oddImageDoubt, otherViewDoubt } from './doubts/other-fields.js';
import { type Doubt, envelope } from './doubts/types.js';
import { unresolvedDoubt } from './doubts/unresolved.js';
import { distributionOf } from './estimates/distribution.js';
import { type Pooler, poolFields } from './estimates/pool.js';
import { requestsOf } from './estimates/requests.js';
import { countGrains, type Members } from './members.js';
import { QUANTITY_NAMES } from './quantities.js';
import { profileOf } from './reference/profile.js';
import type { Lot } from './schema.js';
import type { QcSettings } from './settings.js';

/** A lot before any specification is applied, with all that could make its figures other than they seem. */
export interface Assessment {
  lot: Lot;
  members: Members;
  /** In the order in which they are offered as the reason for a verdict. */
  doubts: Doubt[];
  /** Those among them that come from grains too small to measure, and from objects left out. */
  unknowns: Doubt[];
  oddImages: OddImage[];
}

/** Adds to each figure the range that the unknown objects leave open, where that is wider than its interval. */
function withPossible(quantities: Lot['quantities'], unknowns: readonly Doubt[]): Lot['quantities'] {
  const widened = { ...quantities };
  for (const name of QUANTITY_NAMES) {
    const own = quantities[name];
    if (!own) continue;
    const { low, high } = envelope(
      own,
      unknowns.map(({ figures }) => figures[name]),
    );
    if (low !== own.low || high !== own.high) widened[name] = { ...own, possible: { low, high } };
  }
  return widened;
}

function withoutOdd({ fields }: Members, oddImages: readonly OddImage[], pool: Pooler): Lot['oddImages'] {
  if (oddImages.length === 0) return undefined;
  const odd = new Set(oddImages.map(({ field }) => field));
  const rest = fields.filter((field) => !odd.has(field));
  return { names: [...odd].map(({ name }) => name), without: pool(rest).quantities };
}

export function assessLot(members: Members, settings: QcSettings, seed: number): Assessment {
  const { name, unit, images, excludedCount, fields, flaggedImages } = members;
  const requests = requestsOf(settings.specification);
  const pool: Pooler = (some) => poolFields(some, seed, requests);
  const { resampled, quantities, tally, withoutBlanks } = pool(fields);
  const unknowns = [
    unresolvedDoubt(quantities, fields, requests.shares),
    omittedDoubt(quantities, withUnaccounted(fields, settings.ignoreBelowFloor), pool),
  ].filter((doubt) => doubt !== null);
  const oddImages = oddImagesOf(fields);
  const odd = withoutOdd(members, oddImages, pool);
  const others = [
    withoutBlanks && blankDoubt(withoutBlanks, fields),
    odd ? oddImageDoubt(odd.without, odd.names) : null,
    otherViewDoubt(quantities, fields, pool),
  ].filter((doubt) => doubt !== null);

  const grainCount = countGrains(fields);
  const lot: Lot = {
    name,
    verdict: null,
    reasons: [],
    warnings: [],
    unit,
    imageCount: images.length + excludedCount,
    usedImageCount: fields.length,
    repeatedImageCount: images.filter((image) => image.sameFieldAs !== undefined).length,
    ...(excludedCount > 0 && { excludedImageCount: excludedCount }),
    flaggedImages,
    grainCount: grainCount > 0 ? grainCount : null,
    resampled,
    quantities: withPossible(quantities, unknowns),
    ...(odd && { oddImages: odd }),
    checks: [],
    distribution: tally && grainCount > 0 ? distributionOf(tally) : null,
    profiles: fields.map(profileOf),
  };
  return { lot, members, doubts: [...unknowns, ...others], unknowns, oddImages };
}
