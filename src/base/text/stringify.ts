// Writes a caller's object as JSON.

/** As `JSON.stringify`, but a bigint is written as the number that it is. */
export function stringify(job: unknown): string {
  try {
    return JSON.stringify(job);
  } catch {
    const mark = Math.random().toString(36).slice(2);
    return JSON.stringify(job, (_, value) => typeof value === "bigint" ? mark + value : value)
      .replace(new RegExp(`"${mark}(-?\\d+)"`, "g"), "$1");
  }
}
