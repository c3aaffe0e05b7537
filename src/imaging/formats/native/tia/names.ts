/** TIA saves `NAME.emi` beside `NAME_1.ser`, `NAME_2.ser` and so on, which hold the pictures. */

export function isEmiName(fileName: string): boolean {
  return /\.emi$/i.test(fileName);
}

/** The names that a SER file's EMI may have, the usual one first. Undefined for any other file. */
export function emiNamesOf(fileName: string): string[] | undefined {
  const [, stem, number = ''] = /^(.+?)(_\d+)?\.ser$/is.exec(fileName) ?? [];
  return stem ? [...new Set([`${stem}.emi`, `${stem}${number}.emi`])] : undefined;
}
