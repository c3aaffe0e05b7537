import type { IntervalEstimate } from '../grains/intervals.js';
import { LEAST_MATCHED_AREA, mixtureOf } from '../grains/primitive-estimate.js';
import { primitiveModel } from '../grains/primitive-model.js';
import type { Feature, FeatureGroup } from './types.js';

const PRIMITIVES = ['triangle', 'hexagon', 'rod'] as const;

function withInterval(feature: Feature): Feature[] {
  const end = (suffix: string, which: string): Feature => ({
    ...feature,
    name: feature.name + suffix,
    label: `${feature.label}, ${which} limit`,
    formula: `the ${which} end of the 95% interval of ${feature.name}`,
  });
  return [feature, end('Low', 'lower'), end('High', 'upper')];
}

function featuresOf(primitive: string): Feature[] {
  const prefix = `primitive${primitive[0].toUpperCase()}${primitive.slice(1)}`;
  const grains = `grains whose chord moments match a ${primitive}'s`;
  return [
    ...withInterval({
      name: `${prefix}Share`,
      label: `share of ${primitive}s`,
      unit: '%',
      formula: `the share of ${grains}, by number of the matched grains`,
    }),
    ...withInterval({
      name: `${prefix}Diameter`,
      label: `mean size of ${primitive}s`,
      unit: '{length}',
      formula: `the mean area-equivalent diameter of ${grains}`,
    }),
    ...[1, 2].map((order) => ({
      name: `${prefix}X${order}`,
      label: `${primitive} share × ${order === 1 ? 'size' : 'squared size'}`,
      unit: order === 1 ? 'px' : 'px²',
      formula: `Σ r${order === 1 ? '³' : '⁴'} over ${primitive}s / Σ r² over all grains, from z = Mx for three primitives`,
    })),
  ];
}

function valuesOf({ value, low, high }: IntervalEstimate, scale: number): number[] {
  return [value * scale, low * scale, high * scale];
}

/** The image as a mixture of equilateral triangles, regular hexagons and 5:1 rods. */
export const PRIMITIVE_FEATURES: FeatureGroup = {
  name: 'primitives',
  needsGrains: true,
  features: [
    ...PRIMITIVES.flatMap(featuresOf),
    {
      name: 'primitiveUnmatchedShare',
      label: 'share of unmatched grains',
      unit: '%',
      formula: `the share of whole grains that are under ${LEAST_MATCHED_AREA} pixels or like no primitive`,
    },
  ],
  compute(input) {
    const model = primitiveModel({ primitives: PRIMITIVES });
    const { x, unmatchedShare, primitives } = mixtureOf(input.labels(), input.grains, model);
    const columns = primitives.flatMap(({ share, meanDiameter }, i) => [
      ...valuesOf(share, 100),
      ...valuesOf(meanDiameter, input.pixelSizeNm ?? 1),
      x[i],
      x[PRIMITIVES.length + i],
    ]);
    return [...columns, 100 * unmatchedShare];
  },
};
