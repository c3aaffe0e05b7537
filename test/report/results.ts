import { run } from '../../src/index.js';
import { squares, workspace } from '../support/workspace.js';

/** Lots of squares whose sides are given, at 0.1 µm a pixel. A square of side 20 is 2.26 µm across. */
export function lotsOfSquares(lots, folder = 'in') {
  return Object.fromEntries(
    Object.entries(lots).flatMap(([lot, sides]) =>
      sides.map((side, i) => [`${folder}/${lot}/${i}.pgm`, squares(side, 12 + i)]),
    ),
  );
}

export const TWO_LOTS = lotsOfSquares({ fine: [19, 20, 20, 21], coarse: [39, 40, 40, 41] });
export const LIMIT = { specification: { d50: { max: '3um' } } };

/** Runs the main job on the folder `in` of a new workspace. Settings may be a function of the workspace. */
export async function ran(files, settings = {}, more = {}) {
  const space = workspace(files);
  const result = await run({
    inputs: [space.at('in')],
    out: space.at('out'),
    workers: 0,
    settings: {
      read: { pixelSize: '0.1um' },
      ...(typeof settings === 'function' ? settings(space) : settings),
    },
    ...more,
  });
  return { space, result };
}

export const HOSTILE = {
  file: `<img src=x onerror=alert(1)>&"'.pgm`,
  lots: ['</text></svg><script>alert(1)</script>', '=HYPERLINK("x";"y"),1'],
  field: '</title><b>) Tj (\u202e',
};

/** Markup and formulas in a file's name, a sample sheet's cells and the report's fields. */
export function hostileRun(report = {}) {
  const names = [HOSTILE.file, '+1.pgm', '@2.pgm', '-3.pgm', '4.pgm', '5.pgm'];
  const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
  const rows = names.map((name, i) => [name, HOSTILE.lots[i < 3 ? 0 : 1]].map(quoted).join());
  const files = Object.fromEntries(names.map((name, i) => [`in/${name}`, squares(18 + i, 12)]));
  return ran({ ...files, 'lots.csv': ['file,lot', ...rows].join('\n') }, (space) => ({
    qc: { ...LIMIT, sampleSheet: space.at('lots.csv'), referenceLot: HOSTILE.lots[0] },
    report: { title: HOSTILE.field, customer: HOSTILE.field, ...report },
  }));
}
