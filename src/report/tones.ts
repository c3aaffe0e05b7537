import type { Tone } from './content/types.js';
import { sourceOf, tag } from './markup.js';

/** White on each ink, and each ink on its wash, has a contrast above 4.5. The sign repeats what colour says. */
export const TONES: Record<Tone, { ink: string; wash: string; sign: string }> = {
  pass: { ink: '#0b6b57', wash: '#e3f4ee', sign: 'M7 12.5l3.5 3.5 6.5-7.5' },
  fail: { ink: '#b3261e', wash: '#fdeae8', sign: 'M8 8l8 8M16 8l-8 8' },
  inconclusive: { ink: '#855400', wash: '#fff4dc', sign: 'M12 6.5v7M12 17.3v.2' },
  neutral: { ink: '#1f4468', wash: '#eaf1f8', sign: 'M12 11v6.5M12 6.8v.2' },
};

/** A tone's sign in a ring, as SVG. */
export function toneIcon(tone: Tone, colour: string): string {
  const stroke = { fill: 'none', stroke: colour, 'stroke-linecap': 'round', 'stroke-linejoin': 'round' };
  return sourceOf(
    tag(
      'svg',
      { viewBox: '0 0 24 24', width: 24, height: 24, 'aria-hidden': 'true' },
      tag('circle', { cx: 12, cy: 12, r: 10.8, ...stroke, 'stroke-width': 1.6 }),
      tag('path', { d: TONES[tone].sign, ...stroke, 'stroke-width': 2.3 }),
    ),
  );
}
