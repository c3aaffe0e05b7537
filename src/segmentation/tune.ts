export const T: Record<string, number> = ((globalThis as unknown as { T?: Record<string, number> }).T ??= {});
