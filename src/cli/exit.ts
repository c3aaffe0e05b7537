import type { Result } from '../result/schema.js';

export const EXIT = { done: 0, didNotPass: 1, couldNotRun: 2, someUnmeasured: 3, interrupted: 130 } as const;

/** An inconclusive lot has not passed. */
export function exitStatusOf({ qc, images }: Result): number {
  if (qc?.verdict === 'fail' || qc?.verdict === 'inconclusive') return EXIT.didNotPass;
  return images.every(({ status, review }) => status === 'ok' || review?.leftOut)
    ? EXIT.done
    : EXIT.someUnmeasured;
}
