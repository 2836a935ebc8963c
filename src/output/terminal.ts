// Fits text to a terminal.

import type { Screen } from "./results.ts";

/** Between two columns of a table. */
export const GAP = "  ";
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;
const DOUBLE_WIDTH =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3ffff}\p{Emoji_Presentation}]/u;

export function heading(line: string, screen: Screen): string {
  return screen.bold ? `\x1b[1m${line}\x1b[22m` : line;
}

/** `text`, cut to so many columns of a terminal. */
export function fitted(text: string, columns: number): string {
  if (2 * text.length <= columns) return text;
  let used = 0;
  let kept = "";
  for (const character of text) {
    used += ZERO_WIDTH.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1;
    if (used > columns) return columns > 0 ? `${kept}…` : "";
    if (used < columns) kept += character;
  }
  return text;
}

export function wrapped(text: string, columns: number): string {
  if (text.length <= columns) return text;
  return text.replace(new RegExp(`(.{1,${columns}})(?: |$)`, "g"), "$1\n").trimEnd();
}

/** Rows under a header, lined up. A narrow screen lacks the `optional` columns. */
export function columns(rows: string[][], screen: Screen, optional: number[] = []): string {
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0)
  );
  const isNarrow =
    widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length) > screen.columns;
  const pad = (cell: string, column: number) =>
    ["policy", "kind"].includes(rows[0][column])
      ? cell.padEnd(widths[column])
      : cell.padStart(widths[column]);
  const lines = rows.map((row) =>
    row.map(pad).filter((_, column) => !isNarrow || !optional.includes(column)).join(GAP)
  );
  return [heading(lines[0], screen), ...lines.slice(1)].join("\n");
}
