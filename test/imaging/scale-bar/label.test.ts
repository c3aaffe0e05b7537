import { describe, expect, it } from 'vitest';
import { alphabetOf, decodeLine } from '../../../src/imaging/scale-bar/decode.js';
import { labelInLine, lengthAlone, neighboursOf, objectionTo } from '../../../src/imaging/scale-bar/label.js';

describe('the text of a label', () => {
  it.each([
    ['X25.000 1µm WD3.1mm', '1µm'],
    ['100µmUMN 9/16/2020', '100µm'],
    ['0. 5 µm', '0. 5 µm'],
    ['WD 10mm', null],
    ['X1.00010µm', null],
    ['1 50 nm', null],
    ['5 nm-1', null],
  ])('in %j is %j', (line, label) => {
    const span = labelInLine(line);
    expect(span && line.slice(span[0], span[1] + 1)).toBe(label);
  });

  it('takes a p for a µ only where no bar is that few picometres', () => {
    expect(lengthAlone('2pm')).toEqual({ number: '2', unit: 'µm' });
    expect(objectionTo(lengthAlone('200pm'))).toMatch(/pm and µm/);
  });

  it('is no length when a digit or a point has clearly been lost', () => {
    expect(['00nm', '05µm', 'nm', '200m'].map(lengthAlone)).toEqual([null, null, null, null]);
    expect(objectionTo(lengthAlone('1.000µm'))).toMatch(/thousands/);
  });

  it('has as rivals the lengths that differ by a digit, a point or a unit', () => {
    const { same, other } = neighboursOf('1.0µm');
    expect(same).toEqual(expect.arrayContaining(['1.0µm', '1.00µm', '1.0pm']));
    expect(other).toEqual(expect.arrayContaining(['10µm', '7.0µm', '1.0nm', '11.0µm']));
  });
});

describe('decoding a line', () => {
  it('sums the chances of every path that spells a text, with u and μ as one letter', () => {
    const characters = ['', '1', 'u', 'μ'];
    const slices = [
      [0.1, 0.8, 0.05, 0.05],
      [0.5, 0.3, 0.1, 0.1],
      [0.3, 0.1, 0.3, 0.3],
      [0.6, 0.1, 0.2, 0.1],
    ];
    const chances = new Map<string, number>();
    for (let path = 0; path < 4 ** 4; path++) {
      const steps = slices.map((_, i) => (path >> (2 * i)) & 3);
      const spelt = steps
        .map((step) => '-1µµ'[step])
        .join('')
        .replace(/(.)\1+/g, '$1')
        .replaceAll('-', '');
      chances.set(
        spelt,
        (chances.get(spelt) ?? 0) + steps.reduce((all, step, i) => all * slices[i][step], 1),
      );
    }
    const line = decodeLine(Float32Array.from(slices.flat()), alphabetOf(characters));
    expect(line.text).toBe('1µ');
    for (const [text, chance] of chances) expect(line.chanceOf(text)).toBeCloseTo(chance, 6);
  });
});
