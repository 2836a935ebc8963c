const DIGIT_BITS = 11;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;
/** Which 32-bit half of a double holds its low bits on this machine. */
const LOW_HALF = new Int32Array(Float64Array.of(1).buffer)[0] === 0 ? 0 : 1;

/**
 * Sorts `rows` in place by `column`, whose values are not negative. Equal rows keep their order.
 *
 * Such doubles order as their bits do, so this is a radix sort over the bits in which they differ.
 */
export function sortRows(rows: Int32Array, column: Float64Array): Int32Array {
  const length = rows.length;
  let sorted = 1;
  while (sorted < length && column[rows[sorted - 1]] <= column[rows[sorted]]) sorted++;
  if (sorted >= length) return rows;
  if (length < 256) return rows.sort((a, b) => column[a] - column[b]);

  const halves = new Int32Array(column.buffer, column.byteOffset, 2 * column.length);
  let from = rows, to: Int32Array = new Int32Array(length);
  for (const half of [LOW_HALF, 1 - LOW_HALF]) {
    const differing = differingBits(rows, halves, half);
    let shift = 31 - Math.clz32(differing & -differing);
    for (; shift < 32 && differing >>> shift !== 0; shift += DIGIT_BITS) {
      distribute(from, to, halves, half, shift);
      [from, to] = [to, from];
    }
  }
  if (from !== rows) rows.set(from);
  return rows;
}

function differingBits(rows: Int32Array, halves: Int32Array, half: number): number {
  const first = halves[2 * rows[0] + half];
  let differing = 0;
  for (let at = 1; at < rows.length; at++) differing |= halves[2 * rows[at] + half] ^ first;
  return differing;
}

function distribute(
  from: Int32Array,
  to: Int32Array,
  halves: Int32Array,
  half: number,
  shift: number,
): void {
  const next = new Int32Array(DIGIT_MASK + 2);
  for (let at = 0; at < from.length; at++) {
    next[((halves[2 * from[at] + half] >>> shift) & DIGIT_MASK) + 1]++;
  }
  for (let digit = 1; digit <= DIGIT_MASK; digit++) next[digit] += next[digit - 1];
  for (let at = 0; at < from.length; at++) {
    to[next[(halves[2 * from[at] + half] >>> shift) & DIGIT_MASK]++] = from[at];
  }
}
