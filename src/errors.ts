/**
 * A fault in what the user gave us. Its message names the file, the cause and the remedy,
 * and is shown as it is, with no stack trace.
 */
export class GranuloError extends Error {
  override readonly name = 'GranuloError';
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
