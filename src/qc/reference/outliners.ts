import type { ImageResult } from '../../result/image.js';

/** What outlined a micrograph, in words that are equal just when the method is. No SHA-256 stands for the threshold. */
export function outlinerName(weightsSha256: string | undefined): string {
  return weightsSha256 === undefined ? 'the threshold method' : `the network ${weightsSha256.slice(0, 8)}`;
}

/** What outlined these images. Masks and label images come with their outlines, and do not count. */
export function outlinersOf(images: readonly ImageResult[]): string[] {
  const micrographs = images.filter(
    ({ status, segmentation }) =>
      status === 'ok' && segmentation && !['mask', 'labels'].includes(String(segmentation.method)),
  );
  return [...new Set(micrographs.map(({ weightsSha256 }) => outlinerName(weightsSha256)))].sort();
}
