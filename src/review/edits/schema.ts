import { z } from 'zod';

export const REVIEW_FORMAT_VERSION = 1;

const LONGEST = { name: 100, reason: 300, line: 20_000 };
/** Further out than any image reaches. */
const FARTHEST = 1e9;

const reasonSchema = z.string().trim().min(1).max(LONGEST.reason);
export const operatorSchema = z.string().trim().min(1).max(LONGEST.name);

const coordinate = z.number().min(-FARTHEST).max(FARTHEST);
function lineSchema(fewest: number): z.ZodArray<z.ZodTuple<[z.ZodNumber, z.ZodNumber], null>> {
  return z
    .array(z.tuple([coordinate, coordinate]))
    .min(fewest)
    .max(LONGEST.line)
    .describe('Points as [x, y], in pixels from the top left corner of the upright image.');
}

const patchSchema = z
  .array(z.int().min(0).max(FARTHEST))
  .min(3)
  .refine(({ length }) => length % 3 === 0, { error: 'Expected three numbers for each run' })
  .describe("A grain's pixels: the row, first column and length of each of its runs in turn.");

const ACTIONS = {
  delete: { grains: z.array(patchSchema).min(1), reason: reasonSchema.optional() },
  merge: { grains: z.array(patchSchema).min(2) },
  split: { grain: patchSchema, stroke: lineSchema(2) },
  add: { outline: lineSchema(3) },
  leaveOutRegion: { outline: lineSchema(3), reason: reasonSchema.optional() },
  leaveOutImage: { reason: reasonSchema },
  accept: {
    outlines: z
      .string()
      .max(64)
      .describe('A fingerprint of the outlines that the method gave when they were checked.'),
  },
};
export type CorrectionKind = keyof typeof ACTIONS;
export const CORRECTION_KINDS = Object.keys(ACTIONS) as CorrectionKind[];

/** What a person does to an image. */
export type ReviewAction = {
  [Kind in CorrectionKind]: { kind: Kind } & z.infer<z.ZodObject<(typeof ACTIONS)[Kind]>>;
}[CorrectionKind];

/** An action that changes the grains or the field. */
export type Edit = Exclude<ReviewAction, { kind: 'leaveOutImage' | 'accept' }>;

function actionsWith<Extra extends z.ZodRawShape>(
  extra: Extra,
): z.ZodType<ReviewAction & z.infer<z.ZodObject<Extra>>> {
  const [first, ...rest] = CORRECTION_KINDS.map((kind) =>
    z.strictObject({ kind: z.literal(kind), ...extra, ...ACTIONS[kind] }),
  );
  return z.discriminatedUnion('kind', [first, ...rest] as never) as never;
}

export const actionSchema: z.ZodType<ReviewAction> = actionsWith({}) as z.ZodType<ReviewAction>;

const stamp = {
  revision: z
    .int()
    .min(1)
    .describe('The revision of the file that it made. It orders and names the changes.'),
  operator: operatorSchema,
  time: z.iso.datetime(),
};
const stampSchema = z.strictObject(stamp);
export type Stamp = z.infer<typeof stampSchema>;

const correctionSchema = actionsWith({
  ...stamp,
  page: z.int().min(1).optional().describe('From 1, in a stack.'),
  undone: stampSchema.optional().describe('Who took it back. It then has no effect.'),
});
export type Correction = z.infer<typeof correctionSchema>;

const setupFile = z
  .string()
  .regex(/^pipeline(-\d+)?\.yaml$/)
  .describe('A pipeline file beside this one.');

/** review.json. Unknown keys are refused, since saving the file again would lose them. */
export const reviewSchema = z.strictObject({
  formatVersion: z.literal(REVIEW_FORMAT_VERSION),
  revision: z.int().min(0).describe('How many changes have been saved.'),
  setup: z
    .strictObject({
      file: setupFile,
      changes: z.array(z.strictObject({ ...stamp, file: setupFile, settings: z.array(z.string()) })),
    })
    .optional()
    .describe('The settings that were saved from the page: their `file`, and who made which `changes`.'),
  images: z
    .record(
      z.string().regex(/^[0-9a-f]{64}$/),
      z.strictObject({
        name: z.string().describe('What the file was last called. It is only for messages.'),
        corrections: z.array(correctionSchema).describe('In the order in which they apply.'),
      }),
    )
    .describe('By the SHA-256 of the image file: its last `name`, and its `corrections` in order.'),
});
export type Review = z.infer<typeof reviewSchema>;
