import { RIVAL_METHODS, ROBUST_METHODS } from './rivals/names.js';

/** Every value of `--method`. This file is light, so that the command line's help can import it. */
export const CLUSTER_METHODS = ['ibr', 'map', 'pseed', ...ROBUST_METHODS, ...RIVAL_METHODS] as const;
export type ClusterMethod = (typeof CLUSTER_METHODS)[number];
