// Makes a user's text or value safe to show in a message, or to write as JSON.

/** `text` with each control or direction-changing character spelt out, so it is safe to show. */
export function escapeControls(text: string): string {
  return text.replace(
    // deno-lint-ignore no-control-regex
    /[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** The beginning of a user's text, safe to show. */
export function excerpt(text: string, length = 60): string {
  return escapeControls(text.length > length ? `${text.slice(0, length)}...` : text);
}

/** A user's value, for a message. */
export function show(value: unknown): string {
  if (typeof value === "string") return `"${excerpt(value)}"`;
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "an invalid Date" : "a Date";
  if (Array.isArray(value)) return "an array";
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : excerpt(String(value));
}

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
