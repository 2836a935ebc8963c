// Growable typed arrays. A million jobs are a few columns, not a million objects.

/** No row, or no job. */
export const NONE = -1;

/** The length at which a column starts. */
const FIRST_CAPACITY = 16;

/**
 * The length to which a full column grows. Pages that are never touched cost no memory, while each
 * copy touches fresh ones, so the early steps are large.
 */
export function nextCapacity(capacity: number): number {
  if (capacity === 0) return FIRST_CAPACITY;
  return capacity < 1 << 14 ? Math.max(1024, 16 * capacity) : Math.max(2 * capacity, 1 << 22);
}

/**
 * Numbers by row. A column holds 32-bit integers until a value needs more: touching fresh memory is
 * the largest cost of a run that accepts many jobs.
 */
export type Column = Int32Array | Float64Array;

/** These stand for a column that is not needed yet. */
export const NO_ROWS: Int32Array = new Int32Array(0);
export const NO_DOUBLES: Float64Array = new Float64Array(0);

/** Short columns are cut from a shared slab: a buffer of its own costs as much as ten jobs do. */
const SLAB_BYTES = 1 << 15;
let slab = new ArrayBuffer(0);
let slabUsed = SLAB_BYTES;

interface ColumnType<Kind> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, offset: number, length: number): Kind;
}

/** A column of zeros. */
export function newColumn<Kind>(type: ColumnType<Kind>, length = FIRST_CAPACITY): Kind {
  const bytes = 8 * Math.ceil(length * type.BYTES_PER_ELEMENT / 8);
  if (bytes > SLAB_BYTES / 8) return new type(new ArrayBuffer(bytes), 0, length);
  if (slabUsed + bytes >= SLAB_BYTES) {
    slab = new ArrayBuffer(SLAB_BYTES);
    slabUsed = 0;
  }
  slabUsed += bytes;
  return new type(slab, slabUsed - bytes, length);
}

/** A copy of `column` in doubles. Only its first `used` entries are copied. */
export function widened(column: Column, used: number): Float64Array {
  if (column instanceof Float64Array) return column;
  const wide = new Float64Array(column.length);
  wide.set(column.subarray(0, used));
  return wide;
}

/** Sets the last row in use, and returns the column: the same, or a wider one if it must be. */
export function withValue(column: Column, row: number, value: number): Column {
  column[row] = value;
  if (column[row] === value) return column;
  const wide = widened(column, row);
  wide[row] = value;
  return wide;
}

/** Moves each row of a column to `moved[row]`, which is no later, unless that is NONE. */
export function moveRows(column: Column, moved: Int32Array): void {
  for (let row = 0; row < moved.length; row++) {
    if (moved[row] !== NONE) column[moved[row]] = column[row];
  }
}

/** A longer copy of `column`. */
export function resized<Kind extends Column | Uint8Array | Int16Array | BigInt64Array>(
  column: Kind,
  length: number,
): Kind {
  const longer = new (column.constructor as new (length: number) => Kind)(length);
  longer.set(column as never);
  return longer;
}

/** A full column at its next capacity. */
export function grown<Kind extends Column>(column: Kind): Kind {
  return column.length === 0
    ? newColumn(column.constructor as unknown as ColumnType<Kind>)
    : resized(column, nextCapacity(column.length));
}

/** The numbers from 0 up to, but not including, `count`. */
export function indexes(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let at = 0; at < count; at++) numbers[at] = at;
  return numbers;
}

/** Keeps the rows that pass a test, in place. `filter` would first gather them in a plain array. */
export function keepWhere(rows: Int32Array, test: (row: number) => boolean): Int32Array {
  let count = 0;
  for (let at = 0; at < rows.length; at++) {
    if (test(rows[at])) {
      rows[count] = rows[at];
      count++;
    }
  }
  return rows.subarray(0, count);
}

/** A column's values for some rows, in their order. */
export function gathered(column: Column, rows: Int32Array): Float64Array {
  const values = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) values[at] = column[rows[at]];
  return values;
}

/**
 * How many of some rising values are at most `value`. Only those from `low` up to, but not including,
 * `high` are looked at, and all before them count.
 */
export function countUpTo<Value extends number | bigint>(
  rising: ArrayLike<Value>,
  value: Value,
  low = 0,
  high = rising.length,
): number {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rising[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How many items pass a test, by bisection. Those that do must come first. */
export function countWhile<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}
