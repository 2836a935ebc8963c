// Puts numbers in logarithmic buckets by their own bits, since `Math.log2` may differ between
// runtimes.

const bits = new DataView(new ArrayBuffer(8));

/** Rises by one in each of `2^precision` even steps of a doubling. It is 0 at 1. `value` is not negative. */
export function levelOf(value: number, precision: number): number {
  bits.setFloat64(0, value);
  return ((bits.getInt32(0) & 0x7fffffff) >> 20 - precision) - (1023 << precision);
}

/** The least value of a level. */
export function edgeOf(level: number, precision: number): number {
  bits.setInt32(0, level + (1023 << precision) << 20 - precision);
  bits.setInt32(4, 0);
  return bits.getFloat64(0);
}
