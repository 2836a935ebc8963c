// Parses many lines of JSON as one array, which takes half the time.

/**
 * A random number goes between the lines, and if each comes out in its place, every line was one whole
 * value. Undefined if some line was not.
 */
export function parseTogether(lines: string[]): unknown[] | undefined {
  const fence = Math.floor(Math.random() * 1e9);
  let values: unknown[];
  try {
    values = JSON.parse(`[${lines.join(`\n,${fence},`)},${fence}]`);
  } catch {
    return undefined;
  }
  const records = [];
  for (let at = 0; values[at + 1] === fence; at += 2) records.push(values[at]);
  return records.length === lines.length ? records : undefined;
}
