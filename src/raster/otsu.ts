/**
 * The cut of an ascending sample that leaves most variance between its two sides (Otsu), and that share of the variance.
 * Every colour image needs this, so it is not left to image-js, which is slow to load and gives no share.
 */
export function otsuThreshold(sorted: Float32Array): { level: number; separation: number } {
  const count = sorted.length;
  const mean = sorted.reduce((total, value) => total + value, 0) / count;
  const squares = sorted.reduce((total, value) => total + (value - mean) ** 2, 0);
  const best = { level: sorted[count - 1], separation: 0 };
  let below = 0;
  for (let i = 1; i < count; i++) {
    below += sorted[i - 1] - mean;
    if (sorted[i] === sorted[i - 1]) continue;
    const separation = (below * below * count) / (i * (count - i) * squares);
    if (separation > best.separation)
      Object.assign(best, { level: (sorted[i - 1] + sorted[i]) / 2, separation });
  }
  return best;
}
