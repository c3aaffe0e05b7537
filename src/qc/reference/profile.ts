import type { Field } from '../members.js';
import type { Profile } from '../schema.js';

export type ProfileMeasure = Exclude<keyof Profile, 'image'>;

/** In the order in which Hotelling's T² takes them up as the reference grows. */
export const PROFILE_LABELS: Record<ProfileMeasure, string> = {
  size: 'mean size',
  aspect: 'aspect ratio',
  spread: 'spread of sizes',
  circularity: 'circularity',
  coverage: 'area covered',
};

/** An image in five numbers. They are means over its grains, and so nearer normal than percentiles or moments. */
export function profileOf({ name, sample, scale, coverage }: Field): Profile {
  const blank = { image: name, size: null, aspect: null, spread: null, circularity: null };
  if (!sample) return { ...blank, coverage: coverage > 0 ? coverage : null };
  let [total, logSize, logSizeSquared, logAspect, circularity] = [0, 0, 0, 0, 0];
  for (let i = 0; i < sample.weight.length; i++) {
    const weight = sample.weight[i];
    const logDiameter = Math.log(sample.diameter[i]);
    total += weight;
    logSize += weight * logDiameter;
    logSizeSquared += weight * logDiameter * logDiameter;
    logAspect += weight * Math.log(sample.aspect[i]);
    circularity += weight * sample.circularity[i];
  }
  const logVariance = Math.max(0, logSizeSquared / total - (logSize / total) ** 2);
  return {
    image: name,
    size: Math.exp(logSize / total) * scale,
    aspect: Math.exp(logAspect / total),
    spread: sample.weight.length > 1 ? Math.exp(Math.sqrt(logVariance)) : null,
    circularity: circularity / total,
    coverage: coverage > 0 ? coverage : null,
  };
}
