import type { Spectrum } from '../../granulometry/types.js';
import { sum } from '../../numeric/statistics.js';
import { lengthUnitOf } from '../../qc/quantities.js';
import type { ImageResult, MeanSpectrum } from '../../result/image.js';

/** Lengths within 2^(1/12), or 6%, of each other share one point of a curve. */
const POINTS_PER_OCTAVE = 12;

interface SpectrumSums extends Pick<MeanSpectrum, 'group' | 'name' | 'direction' | 'unit'> {
  images: number;
  /** A point stands at the longest length of its bin, where the cumulative share is exact. */
  bins: Map<number, { length: number; share: number }>;
}

/** Averages normalised pattern spectra by lot and by cluster, each image weighing the same. */
export class MeanSpectra {
  readonly #tallies = new Map<string, SpectrumSums>();

  add(image: ImageResult, spectra: Record<string, Spectrum>): void {
    const unit = lengthUnitOf(image);
    for (const [direction, { step, area }] of Object.entries(spectra)) {
      const total = sum(area);
      if (total === 0) continue;
      const tallies = [this.#tally({ group: 'lot', name: image.lot, direction, unit })];
      if (image.cluster !== null)
        tallies.push(this.#tally({ group: 'cluster', name: String(image.cluster), direction, unit }));
      for (const tally of tallies) {
        tally.images++;
        for (let i = 0; i < area.length; i++) {
          if (area[i] === 0) continue;
          const length = (i + 1) * step * (image.pixelSizeNm ?? 1);
          const index = Math.ceil(POINTS_PER_OCTAVE * Math.log2(length));
          let bin = tally.bins.get(index);
          if (!bin) tally.bins.set(index, (bin = { length, share: 0 }));
          bin.length = Math.max(bin.length, length);
          bin.share += area[i] / total;
        }
      }
    }
  }

  curves(): MeanSpectrum[] {
    const rounded = (value: number): number => Number(value.toPrecision(6));
    return [...this.#tallies.values()].map(({ images, bins, ...names }) => {
      const points = [...bins.values()].sort((a, b) => a.length - b.length);
      let reached = 0;
      const cumulative = points.map(({ share }) => rounded((reached += share) / images));
      return { ...names, lengths: points.map(({ length }) => rounded(length)), cumulative };
    });
  }

  #tally(names: Omit<SpectrumSums, 'images' | 'bins'>): SpectrumSums {
    const key = Object.values(names).join('\0');
    const tally = this.#tallies.get(key) ?? { ...names, images: 0, bins: new Map() };
    this.#tallies.set(key, tally);
    return tally;
  }
}
