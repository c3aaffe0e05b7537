import { describe, expect, it } from 'vitest';
import { FEATURE_GROUPS, findFeature } from '../../src/features/registry.js';

describe('the feature registry', () => {
  const features = FEATURE_GROUPS.flatMap((group) => group.features);

  it('has names that stay distinct as table headers, where case is ignored', () => {
    expect(new Set(features.map(({ name }) => name.toLowerCase())).size).toBe(features.length);
  });

  it('finds each feature by name, and no other', () => {
    expect(features.map(({ name }) => findFeature(name))).toEqual(features);
    expect(findFeature('constructor')).toBeUndefined();
  });
});
