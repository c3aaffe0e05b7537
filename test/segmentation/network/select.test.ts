import { expect, test } from 'vitest';
import { select } from '../../../src/segmentation/network/select.js';

const judgeBy = (name) => ({ inputs: [{ name, mean: 0, deviation: 1 }], hidden: [], output: [0, 1] });
const JUDGES = { grain: judgeBy('merit'), fit: judgeBy('peak') };

/** A giant, seen surely but loosely at a coarse level and closely at a finer one, and a fine that the loose outline holds. */
function selected(fineInCloseOutline, fineMerit = 2.5) {
  const [loose, close, fine] = [
    { bin: 8, area: 8000, merit: 3, peak: 0 },
    { bin: 2, area: 7200, merit: 2, peak: 1 },
    { bin: 1, area: 100, merit: fineMerit, peak: 0 },
  ].map(({ peak, ...rest }) => ({
    ...rest,
    evidence: { peak, logWidth: 4 },
    isSeenFiner: false,
    overlaps: [],
  }));
  for (const [a, b, shared] of [
    [loose, close, 7200],
    [loose, fine, 100],
    [close, fine, fineInCloseOutline],
  ]) {
    a.overlaps.push({ other: b, shared });
    b.overlaps.push({ other: a, shared });
  }
  const { grains, held } = select([loose, close, fine], JUDGES);
  return [grains, held].map((objects) => objects.map(({ area }) => area));
}

test('a fine is a grain when it lies outside the outline that its large neighbour is given', () => {
  expect(selected(0)).toEqual([[7200, 100], []]);
});

test('within that outline, it is recorded as held', () => {
  expect(selected(100)).toEqual([[7200], [100]]);
});

test('unless it is surer than the grain that holds it', () => {
  expect(selected(100, 3.4)).toEqual([[7200, 100], []]);
});
