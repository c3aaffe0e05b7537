import { z } from 'zod';

/** The shares at which a portrait's curves are given: 2%, 6% and so on to 98%. */
export const PORTRAIT_SHARES = Array.from({ length: 25 }, (_, step) => (step + 0.5) / 25);

/** What one cluster's grains are like. Its outliers are left out, and each of its other images weighs the same. */
export const clusterPortraitSchema = z.object({
  cluster: z.int(),
  unit: z.enum(['nm', 'px']),
  diameters: z
    .array(z.number())
    .describe('The diameters under which lie 2%, 6% and so on to 98% of the grain area.'),
  aspects: z.array(z.number()).describe('The same percentiles of the aspect ratio.'),
  grains: z
    .array(
      z.object({
        image: z.string(),
        side: z.number().describe('The side of the square that the picture shows.'),
        picture: z.base64().describe('A JPEG.'),
      }),
    )
    .describe('A few typical grains.'),
});
export type ClusterPortrait = z.infer<typeof clusterPortraitSchema>;
