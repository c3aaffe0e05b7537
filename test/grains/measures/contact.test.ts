import { describe, expect, it } from 'vitest';
import { randomStream } from '../../../src/numeric/random.js';
import { drawnLabels, ellipse, type Inside, measure, rectangle, sampled } from '../shapes.js';

const contactsOf = (labels: Parameters<typeof measure>[0]): number[] =>
  measure(labels).grains.map(({ contact }) => contact);

/** A shape cut in two along its vertical axis, then turned and shifted off the grid. */
function halves(inside: Inside, reach: number, degrees: number): number[] {
  const draw = (part: Inside) => sampled(part, reach, degrees, randomStream(degrees, 'contact'));
  const [whole, right] = [draw(inside), draw((x, y) => x > 0 && inside(x, y))];
  return contactsOf({ ...whole, data: whole.data.map((label, i) => label + right.data[i]), count: 2 });
}

describe('contact', () => {
  it.each([0, 10, 22.5, 45, 67, 90])(
    'of a half disc at %d° is its diameter over its perimeter',
    (degrees) => {
      const contacts = halves(ellipse(120, 120), 60, degrees);
      expect(contacts).toHaveLength(2);
      for (const contact of contacts) expect(Math.abs(contact - 2 / (2 + Math.PI))).toBeLessThan(0.01);
    },
  );

  it.each([0, 17, 45])('of two squares side by side at %d° is a quarter', (degrees) => {
    const contacts = halves(rectangle(140, 70), 80, degrees);
    expect(contacts).toHaveLength(2);
    for (const contact of contacts) expect(Math.abs(contact - 1 / 4)).toBeLessThan(0.01);
  });

  it('is 1 for a grain inside another, and 0 for that one, since holes do not count', () => {
    expect(contactsOf(drawnLabels(['.....', '.111.', '.121.', '.111.', '.....']))).toEqual([0, 1]);
  });

  it('is 0 across a gap, at a corner and along the frame', () => {
    expect(contactsOf(drawnLabels(['11.22', '11.22', '..3..', '44.55']))).toEqual([0, 0, 0, 0, 0]);
  });
});
