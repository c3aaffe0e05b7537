import type { Feature, FeatureGroup } from './types.js';

const PRIMITIVES = ['triangle', 'rod'];
const ORDERS = [
  { order: 1, unit: 'px', label: 'size', power: '³' },
  { order: 2, unit: 'px²', label: 'squared size', power: '⁴' },
];

const features = ORDERS.flatMap(({ order, unit, label, power }) =>
  PRIMITIVES.map((primitive, index): Feature => ({
    name: `x${index + 1}${order}`,
    label: `${primitive} share × ${label}`,
    unit,
    formula: `Σ r${power} over ${primitive}s / Σ r² over all grains, from M⁻¹z; r is the root of a grain's area`,
  })),
);

/** The paper's four features, x = M⁻¹z. They stay in pixels, as its model does. */
export const PAPER_FEATURES: FeatureGroup = {
  name: 'paper',
  needsGrains: false,
  features,
  compute: ({ x }) => [...x],
};
