/** This file is light, so that schemas and the command line's help can import it. */

/** The classical clusterers that the paper compares with. */
export const RIVAL_METHODS = [
  'kmeans',
  'fcm',
  'single',
  'average',
  'complete',
  'em',
  'em-informed',
  'gibbs',
  'gibbs-informed',
  'random',
] as const;
export type RivalMethod = (typeof RIVAL_METHODS)[number];

/** The clusterers that act as if one state of a discrete uncertainty class were the true one. */
export const ROBUST_METHODS = ['minimax', 'mcbr'] as const;
export type RobustMethod = (typeof ROBUST_METHODS)[number];

/** Every value of `--method`. */
export const CLUSTER_METHODS = ['ibr', 'map', 'pseed', ...ROBUST_METHODS, ...RIVAL_METHODS] as const;
export type ClusterMethod = (typeof CLUSTER_METHODS)[number];

export function isRivalMethod(name: string): name is RivalMethod {
  return (RIVAL_METHODS as readonly string[]).includes(name);
}
