import { z } from 'zod';
import { METHODS } from './methods.js';
import { classKeysOf, segmentOptionsSchema, thresholdKeysOf, usesNetwork } from './options.js';

const named = METHODS.flatMap(({ setting }) => setting ?? []);

/** The `segment` stage. */
export const segmentSettingsSchema = z
  .strictObject({
    method: z
      .enum(['auto', ...named.map(({ name }) => name)])
      .default('auto')
      .describe(
        [
          '`auto` knows masks, class masks and label images, and gives a micrograph to the network, or to the threshold if one of its own keys is set.',
          ...named.map(({ name, does }) => `\`${name}\` ${does}`),
        ].join(' '),
      ),
    ...segmentOptionsSchema.shape,
  })
  .superRefine((settings, context) => {
    const [classKey] = [...classKeysOf(settings), ...(settings.growIntoBoundary ? ['growIntoBoundary'] : [])];
    if (classKey !== undefined && !['auto', 'classes'].includes(settings.method)) {
      const message = 'Only class masks have a use for this setting. Leave it out, or use method: classes';
      context.addIssue({ code: 'custom', path: [classKey], message });
    }
    const [key] = thresholdKeysOf(settings);
    if (
      key !== undefined &&
      (settings.method === 'network' || (settings.method === 'auto' && settings.weights !== undefined))
    ) {
      const message =
        'The network has no use for this setting. Leave it out, or use method: threshold without weights';
      context.addIssue({ code: 'custom', path: [key], message });
    } else if (settings.weights !== undefined && !usesNetwork(settings)) {
      context.addIssue({
        code: 'custom',
        path: ['weights'],
        message: `Only the network takes weights. Leave them out, or use method: network`,
      });
    }
  });
