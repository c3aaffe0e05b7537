/** The classical clusterers that the paper compares with. This file is light, so that schemas can import it. */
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

export function isRivalMethod(name: string): name is RivalMethod {
  return (RIVAL_METHODS as readonly string[]).includes(name);
}
