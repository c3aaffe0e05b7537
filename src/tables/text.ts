import { isUtf8 } from 'node:buffer';

const SNIFFED_BYTES = 512;

/** Text in the Latin alphabet shows itself as UTF-16 by a zero in every other byte. */
function wideEncodingOf(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const zeros = [0, 0];
  head.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  const [even, odd] = zeros.map((count) => count > head.length / 4);
  if (even === odd) return undefined;
  return odd ? 'utf-16le' : 'utf-16be';
}

/** UTF-8 with a stray byte or two still has more sound accented letters than broken ones. */
function narrowEncodingOf(bytes: Uint8Array): 'utf-8' | 'windows-1252' {
  if (isUtf8(bytes)) return 'utf-8';
  const text = new TextDecoder().decode(bytes);
  let balance = 0;
  for (let i = 0; i < text.length; i++)
    if (text.charCodeAt(i) > 0x7f) balance += text[i] === '\ufffd' ? -1 : 1;
  return balance > 0 ? 'utf-8' : 'windows-1252';
}

/** Whether the bytes are sound Unicode, so that `decodeText` has nothing to assume. */
export function isUnicode(bytes: Uint8Array): boolean {
  return isUtf8(bytes) || wideEncodingOf(bytes) !== undefined;
}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const decoder = new TextDecoder(wideEncodingOf(bytes) ?? narrowEncodingOf(bytes));
  // Streaming avoids a shortcut in some Node versions that reads Windows-1252 as Latin-1.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}
