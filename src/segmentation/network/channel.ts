import type { Micrograph } from '../../imaging/types.js';
import { orderStatistic } from '../../numeric/quantiles.js';
import { sortedSample } from '../../raster/sample.js';
import { planeOf } from '../channel.js';
import type { Channel } from '../types.js';

const VIEW_SIDE = 256;
const TAIL = 0.002;
/** The network learnt on grey, so a difference of colours must span this many times as much to be taken instead. */
const COLOUR_ADVANTAGE = 2;

/** Grey, unless the picture differs far more in colour than in brightness. */
export function clearestChannel(micrograph: Micrograph): Channel {
  const { colour, field } = micrograph;
  if (!colour) return 'grey';
  const spanOf = (channel: Channel): number => {
    const bin = Math.ceil(Math.max(field.width, field.height) / VIEW_SIDE);
    const sample = sortedSample(planeOf(micrograph, channel, field, bin));
    return orderStatistic(sample, 1 - TAIL) - orderStatistic(sample, TAIL);
  };
  const [redGreen, yellowBlue] = [spanOf('red-green'), spanOf('yellow-blue')];
  if (Math.max(redGreen, yellowBlue) <= COLOUR_ADVANTAGE * spanOf('grey')) return 'grey';
  return redGreen >= yellowBlue ? 'red-green' : 'yellow-blue';
}
