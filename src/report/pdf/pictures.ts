import { loadSharp } from '../../imaging/sharp.js';
import type { Preview } from '../../result/image.js';
import { PRINTED_PICTURES } from '../content/images.js';
import type { ReportContent } from '../content/types.js';

/** Previews are a few hundred pixels a side; a stored result that holds more is damaged. */
const MOST_PIXELS = 4_000_000;

async function withOutlines({ picture, outlines }: Preview): Promise<string> {
  const sharp = await loadSharp();
  const limit = { limitInputPixels: MOST_PIXELS };
  const jpeg = await sharp(Buffer.from(picture, 'base64'), limit)
    .composite([{ input: Buffer.from(outlines, 'base64'), ...limit }])
    .jpeg({ quality: 88, chromaSubsampling: '4:4:4' })
    .toBuffer();
  return `data:image/jpeg;base64,${jpeg.toString('base64')}`;
}

/** The gallery's first pictures with their outlines drawn in, and a warning for each that is damaged. */
export async function printedPictures(
  content: ReportContent,
): Promise<{ pictures: Map<string, string>; warnings: string[] }> {
  const gallery = content.sections.flatMap(({ blocks }) => blocks).find((block) => block.type === 'gallery');
  const pictures = new Map<string, string>();
  const warnings: string[] = [];
  for (const { preview } of gallery?.pictures.slice(0, PRINTED_PICTURES) ?? []) {
    try {
      pictures.set(preview.name, await withOutlines(preview));
    } catch {
      warnings.push(`The stored picture of ${preview.name} is damaged, and is left out of the PDF.`);
    }
  }
  return { pictures, warnings };
}
