/**
 * The one-to-one matching of rows to columns with the largest total in a square, row-major table.
 * Writes each row's column into `columnOf`, and returns the total. It runs millions of times on tiny tables,
 * where the rows' best columns usually differ already; the Hungarian method settles the rest in O(size³).
 */
export function bestAssignment(table: Int32Array, size: number, columnOf: Int32Array): number {
  columnOf.fill(-1, 0, size);
  if (!takeRowMaxima(table, size, columnOf)) hungarian(table, size, columnOf);
  let total = 0;
  for (let row = 0; row < size; row++) total += table[row * size + columnOf[row]];
  return total;
}

/** Scratch space, since tables are never larger than labels are numerous. */
const MOST = 257;
const [rowOf, cameFrom, visited] = [0, 0, 0].map(() => new Int32Array(MOST));
const [rowPrice, columnPrice, slack] = [0, 0, 0].map(() => new Float64Array(MOST));

function takeRowMaxima(table: Int32Array, size: number, columnOf: Int32Array): boolean {
  for (let column = 0; column < size; column++) visited[column] = 0;
  for (let row = 0; row < size; row++) {
    let top = 0;
    for (let column = 0; column < size; column++) {
      if (table[row * size + column] > top) {
        top = table[row * size + column];
        columnOf[row] = column;
      }
    }
    if (top > 0 && visited[columnOf[row]]++) return false;
  }
  for (let row = 0, free = 0; row < size; row++) {
    if (columnOf[row] >= 0) continue;
    while (visited[free]) free++;
    columnOf[row] = free++;
  }
  return true;
}

/** Shortest augmenting paths with prices. Column `size` is a dummy that holds the row being placed. */
function hungarian(table: Int32Array, size: number, columnOf: Int32Array): void {
  for (let i = 0; i <= size; i++) {
    rowPrice[i] = columnPrice[i] = 0;
    rowOf[i] = -1;
  }
  for (let row = 0; row < size; row++) {
    rowOf[size] = row;
    for (let i = 0; i <= size; i++) {
      slack[i] = Infinity;
      visited[i] = 0;
    }
    let column = size;
    while (rowOf[column] >= 0) column = extendPath(table, size, column);
    for (; column !== size; column = cameFrom[column]) rowOf[column] = rowOf[cameFrom[column]];
  }
  for (let column = 0; column < size; column++) columnOf[rowOf[column]] = column;
}

function extendPath(table: Int32Array, size: number, from: number): number {
  visited[from] = 1;
  const row = rowOf[from];
  let nearest = -1;
  for (let column = 0; column < size; column++) {
    if (visited[column]) continue;
    const reduced = -table[row * size + column] - rowPrice[row] - columnPrice[column];
    if (reduced < slack[column]) {
      slack[column] = reduced;
      cameFrom[column] = from;
    }
    if (nearest < 0 || slack[column] < slack[nearest]) nearest = column;
  }
  const step = slack[nearest];
  for (let column = 0; column <= size; column++) {
    if (visited[column]) {
      rowPrice[rowOf[column]] += step;
      columnPrice[column] -= step;
    } else slack[column] -= step;
  }
  return nearest;
}
