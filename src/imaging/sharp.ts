import { isMainThread } from 'node:worker_threads';
import type sharp from 'sharp';

let loading: Promise<typeof sharp> | undefined;

/** Loads sharp when first needed: that takes as long as reading a hundred small masks. */
export function loadSharp(): Promise<typeof sharp> {
  loading ??= import('sharp').then(({ default: loaded }) => {
    // Workers already share the cores out by image, and never decode the same bytes twice.
    if (!isMainThread) {
      loaded.concurrency(1);
      loaded.cache(false);
    }
    return loaded;
  });
  return loading;
}
