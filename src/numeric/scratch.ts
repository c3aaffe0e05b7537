/** Working memory for the kernels that run once an object: thousands of small allocations cost more than their work. */

/** A larger request is served afresh, so that one huge object does not stay in memory. */
const MOST_KEPT = 1 << 20;

/** A source of zeroed arrays that share their memory: each is good only until the next is asked for. */
export function scratch<Values extends Int32Array | Float32Array | Float64Array>(
  Type: new (length: number) => Values,
): (length: number) => Values {
  let kept = new Type(0);
  return (length) => {
    if (length > MOST_KEPT) return new Type(length);
    if (length > kept.length) kept = new Type(Math.min(MOST_KEPT, 2 * length));
    return kept.subarray(0, length).fill(0) as Values;
  };
}
