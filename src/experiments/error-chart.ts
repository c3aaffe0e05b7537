import type { Axis } from '../report/chart/axis.js';
import { PALETTE, type Style } from '../report/chart/marks.js';
import { xyChart } from '../report/chart/xy.js';
import { summarise, type SetScores } from './scores.js';

const [BLUE, VERMILION, GREEN, PINK, ORANGE, SKY, BLACK, GREY] = PALETTE;
const [DASHED, DOTTED] = ['7 3', '2 2.5'];
/** Tall enough to part a dozen lines. */
const PLOT_HEIGHT = 340;
const WIDTH = 640;

/** A method looks the same in every plot, and related methods share a colour. */
const STYLES: Record<string, Style> = {
  ibr: { colour: BLACK, symbol: 0 },
  mcbr: { colour: SKY, symbol: 1 },
  minimax: { colour: SKY, dash: DASHED, symbol: 2 },
  pseed: { colour: SKY, dash: DASHED, symbol: 3 },
  kmeans: { colour: BLUE, symbol: 1 },
  fcm: { colour: BLUE, dash: DASHED, symbol: 2 },
  complete: { colour: GREEN, symbol: 1 },
  average: { colour: GREEN, dash: DASHED, symbol: 2 },
  single: { colour: GREEN, dash: DOTTED, symbol: 3 },
  em: { colour: VERMILION, symbol: 1 },
  'em-informed': { colour: ORANGE, dash: DASHED, symbol: 2 },
  gibbs: { colour: PINK, symbol: 1 },
  'gibbs-informed': { colour: PINK, dash: DASHED, symbol: 2 },
  random: { colour: GREY, symbol: 4 },
  'coin-flips': { colour: GREY, dash: DOTTED, symbol: 5 },
};

/** Each method's mean error at each value of `x`, with bars of one standard error. */
export function errorChart(
  title: string,
  x: Axis,
  groups: readonly { x: number; sets: readonly SetScores[] }[],
  methods: readonly string[],
): string {
  const series = methods.map((method) => ({
    name: method,
    mark: 'both' as const,
    style: STYLES[method],
    points: groups.map((group) => {
      const { error, standardError } = summarise(group.sets, method);
      const reach = standardError ?? 0;
      return {
        x: group.x,
        y: error,
        ...(reach > 0 && { low: Math.max(0, error - reach), high: error + reach }),
      };
    }),
  }));
  return xyChart({
    title,
    x,
    y: { label: 'Mean cluster mismatch error', min: 0, max: 0.5 },
    series,
    width: WIDTH,
    plotHeight: PLOT_HEIGHT,
  });
}
