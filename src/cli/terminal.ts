/** A file's name may hold control characters, which a terminal would obey. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, '\uFFFD');
}

export function print(lines: readonly string[], stream: NodeJS.WriteStream = process.stdout): void {
  if (lines.length > 0) stream.write(`${printable(lines.join('\n'))}\n`);
}

export function printError(message: string): void {
  print([`granulo: ${message}`], process.stderr);
}

export function printWarnings(warnings: readonly string[]): void {
  print(
    warnings.map((warning) => `Warning: ${warning}`),
    process.stderr,
  );
}

/** The first few of a list, and a last entry that counts the rest. */
export function firstOf(items: readonly string[], most: number): string[] {
  return items.length <= most
    ? [...items]
    : [...items.slice(0, most - 1), `and ${items.length - most + 1} more`];
}
