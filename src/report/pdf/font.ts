import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { create } from 'fontkit';
import { printable } from '../markup.js';

/** pdfmake's own Roboto, which has Latin, Greek and Cyrillic. The built-in Helvetica garbles σ. */
export const FONTS = createRequire(import.meta.url)('pdfmake/fonts/Roboto.js') as {
  Roboto: Record<'normal' | 'bold' | 'italics' | 'bolditalics', string>;
};

/** No line can break inside a longer word, which would then push its table off the page. */
const LONG_WORD = /[^\s/-]{24}(?=[^\s/-]{4})/gu;
const BREAK_OPPORTUNITY = '\u200b';

/** Prepares text for the font, and keeps the characters that it lacks. */
export class Typesetter {
  readonly #font = create(readFileSync(FONTS.Roboto.normal));
  readonly #missing = new Set<string>();

  /** A missing character is spelt out as [U+4E2D], so that names stay distinct. */
  text(text: string): string {
    const shown = this.#substitute(printable(text), (character) => `[${codeOf(character)}]`);
    return shown.replace(LONG_WORD, `$&${BREAK_OPPORTUNITY}`);
  }

  /** A chart has no room for that, and shows a question mark. */
  svg(svg: string): string {
    return this.#substitute(svg, () => '?');
  }

  warnings(): string[] {
    const missing = [...this.#missing];
    if (missing.length === 0) return [];
    const examples = missing.slice(0, 8).map((character) => `${character} (${codeOf(character)})`);
    return [
      `The PDF's font lacks ${examples.join(', ')}${missing.length > examples.length ? ' and others' : ''}. Such characters print as their codes, and as ? in charts; report.html shows them properly.`,
    ];
  }

  #substitute(text: string, standIn: (character: string) => string): string {
    // Composing first lets an accent that macOS stores apart from its letter print as one glyph.
    return text.normalize('NFC').replace(/[^ -~]/gu, (character) => {
      if (
        'hasGlyphForCodePoint' in this.#font &&
        this.#font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0)
      ) {
        return character;
      }
      this.#missing.add(character);
      return standIn(character);
    });
  }
}

function codeOf(character: string): string {
  return `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
}
