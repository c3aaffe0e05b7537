/**
 * The normal-inverse-Wishart class when there are more features than items. For members Y,
 * |Ψ + Ψ*| = |U + YYᵀ| / |U| with U = I + 11ᵀ/ν, so the only matrix needed is as small as the class.
 */
import { dot } from '../../numeric/dense.js';
import { WishartPredictive, type WishartData } from './wishart.js';

/** U + YYᵀ for all the items. */
export function gramOf({ points, nu }: WishartData): Float64Array[] {
  return points.map((point, i) =>
    Float64Array.from(points, (other, j) => Number(i === j) + 1 / nu + dot(point, other)),
  );
}

/** Keeps the Cholesky factor of the members' rows and columns of the Gram matrix, a row at a time: factoring anew would cost n³. */
export class WideWishartClass extends WishartPredictive {
  private readonly members: number[] = [];
  private readonly rows: Float64Array[] = [];
  private readonly spare: Float64Array[] = [];
  private logGram = 0;

  constructor(
    data: WishartData,
    private readonly gram: readonly Float64Array[],
  ) {
    super(data);
  }

  protected get count(): number {
    return this.members.length;
  }

  protected get logDeterminant(): number {
    return this.logGram - Math.log1p(this.count / this.data.nu);
  }

  distance(item: number): number {
    const row = this.rowFor(item);
    this.spare.push(row);
    return Math.max(0, row[this.count] ** 2 / (1 + 1 / (this.data.nu + this.count)) - 1);
  }

  add(item: number): void {
    const row = this.rowFor(item);
    this.logGram += 2 * Math.log(row[this.count]);
    this.rows.push(row);
    this.members.push(item);
  }

  /** Deleting a row leaves one entry above the diagonal in each later row; rotations of columns clear them. */
  remove(item: number): void {
    const { rows } = this;
    const place = this.members.indexOf(item);
    this.members.splice(place, 1);
    let ratio = 1 / rows[place][place];
    this.spare.push(...rows.splice(place, 1));
    for (let k = place; k < rows.length; k++) {
      const length = Math.sqrt(rows[k][k] ** 2 + rows[k][k + 1] ** 2);
      const cosine = rows[k][k] / length;
      const sine = rows[k][k + 1] / length;
      ratio /= sine;
      for (let i = k; i < rows.length; i++) {
        const row = rows[i];
        const left = row[k];
        row[k] = cosine * left + sine * row[k + 1];
        row[k + 1] = cosine * row[k + 1] - sine * left;
      }
    }
    this.logGram += 2 * Math.log(ratio);
  }

  /** The row that a non-member would add to the factor. */
  private rowFor(item: number): Float64Array {
    const { members, rows } = this;
    const products = this.gram[item];
    const row = this.spare.pop() ?? new Float64Array(products.length);
    let pivot = products[item];
    for (let i = 0; i < members.length; i++) {
      const earlier = rows[i];
      let rest = products[members[i]];
      for (let k = 0; k < i; k++) rest -= earlier[k] * row[k];
      row[i] = rest / earlier[i];
      pivot -= row[i] * row[i];
    }
    // The identity in U keeps the true pivot at 1 or more.
    row[members.length] = Math.sqrt(Math.max(1, pivot));
    return row;
  }
}
