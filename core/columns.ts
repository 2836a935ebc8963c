/** The length at which a column starts. */
export const FIRST_CAPACITY = 64;

/**
 * The length to which a full column grows. Pages that are never touched cost no memory, while each
 * copy touches fresh ones, so the early steps are large.
 */
export function nextCapacity(capacity: number): number {
  return capacity < 1 << 14 ? 16 * capacity : Math.max(2 * capacity, 1 << 22);
}

/** A longer copy of `column`. */
export function resized<Column extends Uint8Array | Int32Array | Float64Array>(
  column: Column,
  length: number,
): Column {
  const longer = new (column.constructor as new (length: number) => Column)(length);
  longer.set(column);
  return longer;
}
