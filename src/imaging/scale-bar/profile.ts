/** Edges and peaks along a row of levels. */

/** Levels along a row, by column. Beyond the frame, the last one holds. */
export type RowLevels = (x: number) => number;

/** Where the levels first fall through `half`, going from column `x` towards `side`. */
export function crossing(levels: RowLevels, x: number, side: number, half: number, reach: number): number {
  for (let step = 0; step < reach && levels(x + side) >= half; step++) x += side;
  const share = (levels(x) - half) / (levels(x) - levels(x + side));
  return x + 0.5 + side * (share >= 0 && share <= 1 ? share : 0.5);
}

/** The columns at which a row rises and falls again by a prominence. */
export function summitsOf(row: ArrayLike<number>, prominence: number): number[] {
  const summits: number[] = [];
  for (let x = 1, low = row[0], summit = -1; x < row.length; x++) {
    if (summit < 0) {
      if (row[x] < low) low = row[x];
      else if (row[x] >= low + prominence) summit = x;
    } else if (row[x] > row[summit]) summit = x;
    else if (row[x] <= row[summit] - prominence) {
      summits.push(summit);
      [low, summit] = [row[x], -1];
    }
  }
  return summits;
}
