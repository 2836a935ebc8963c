// Reads a time that a server has written by `strftime` layouts, in one place of a line or in several.
// Beside the C library's conversions, `%3` and `%6` stand for a fraction of so many digits.

import { latin1, viewOf } from "../../../../base/text/ascii.ts";
import { bytesAt, type ValueWriter } from "../../../text/cells.ts";
import type { Measure } from "../../../text/template.ts";
import { timeIn } from "../../../text/value_writers.ts";

/** Conversions that stand for several others, in the C locale. */
const SHORTHANDS: Record<string, string> = {
  c: "%a %b %e %H:%M:%S %Y",
  D: "%m/%d/%y",
  F: "%Y-%m-%d",
  h: "%b",
  r: "%I:%M:%S %p",
  R: "%H:%M",
  T: "%H:%M:%S",
  x: "%m/%d/%y",
  X: "%H:%M:%S",
};

const TWO_DIGITS = String.raw` ?\d\d?`;
/** The part of a time that each conversion gives, and what it looks like. */
const CONVERSIONS: Record<string, [part: string, pattern: string]> = {
  Y: ["year", String.raw`\d{4}`],
  y: ["year", TWO_DIGITS],
  m: ["month", TWO_DIGITS],
  b: ["month", "[A-Z][a-z]{2}"],
  B: ["month", "[A-Z][a-z]+"],
  d: ["day", TWO_DIGITS],
  e: ["day", TWO_DIGITS],
  H: ["hour", TWO_DIGITS],
  k: ["hour", TWO_DIGITS],
  I: ["hour12", TWO_DIGITS],
  l: ["hour12", TWO_DIGITS],
  p: ["half", "[AP]M"],
  P: ["half", "[ap]m"],
  M: ["minute", TWO_DIGITS],
  S: ["second", TWO_DIGITS],
  s: ["unix", String.raw`\d{10}`],
  3: ["fraction", String.raw`\d{3}`],
  6: ["fraction", String.raw`\d{6}`],
  z: ["offset", String.raw`[+-]\d\d:?\d\d`],
  t: ["other", "\t"],
  "%": ["other", "%"],
};
const OTHER: [string, string] = ["other", String.raw`[\w+-]+`];

/** A conversion with its flags, or a character that stands for itself. */
const TOKEN = /%[-_0^#EO]*(.)|./gs;
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const LONGEST_TIME = 100;

/** The layout without shorthands. An offset that is written out after the seconds counts as `%z`. */
export function expanded(layout: string): string {
  return layout
    .replace(TOKEN, (token, letter) => SHORTHANDS[letter] ?? token)
    .replace(/(?<=%[S36] ?)[+-]\d\d:?\d\d$/, "%z");
}

/** The parts of a time that an expanded layout has. */
export function partsIn(layout: string): string[] {
  const letters = Array.from(layout.matchAll(TOKEN), ([, letter]) => letter).filter(Boolean);
  return letters.map((letter) => (CONVERSIONS[letter] ?? OTHER)[0]);
}

/** Whether these parts give the time to the second. */
export function isComplete(parts: string[]): boolean {
  const has = (...wanted: string[]) => wanted.every((part) => parts.includes(part));
  const hasHour = has("hour") || has("hour12", "half");
  return has("unix") || (hasHour && has("year", "month", "day", "minute", "second"));
}

/** Gathers the parts of one time while a line is split, and then writes it. */
export class TimeParts {
  readonly #parts: Record<string, string> = {};
  readonly #text = new Uint8Array(2 * LONGEST_TIME);
  readonly #writeTime = timeIn();

  /** Measures a value of an expanded layout, and keeps its parts. */
  measurer(layout: string): Measure {
    const parts = partsIn(layout);
    const source = layout.replace(
      TOKEN,
      (token, letter) =>
        letter ? `(${(CONVERSIONS[letter] ?? OTHER)[1]})` : token.replace(/\W/, "\\$&"),
    );
    const pattern = new RegExp(`^${source}`);
    return (line, start, end) => {
      const match = pattern.exec(latin1(bytesAt(line, start, Math.min(end, start + LONGEST_TIME))));
      if (match === null) return Infinity;
      for (const [at, part] of parts.entries()) this.#parts[part] = match[at + 1].trim();
      return match[0].length;
    };
  }

  readonly write: ValueWriter = (_source, _start, _end, form, target, at) => {
    const { written } = new TextEncoder().encodeInto(timestampOf(this.#parts), this.#text);
    return this.#writeTime(viewOf(this.#text), 0, written, form, target, at);
  };
}

/** As RFC 3339, or as Unix seconds. */
function timestampOf(parts: Record<string, string>): string {
  const { unix, year, month, day, hour, hour12, half, minute, second, offset = "" } = parts;
  const fraction = parts.fraction ? `.${parts.fraction}` : "";
  if (unix) return unix + fraction;
  const pad = (part: string | number) => String(part).padStart(2, "0");
  const date = [
    year.length < 4 ? `20${pad(year)}` : year,
    pad(MONTHS.indexOf(month.slice(0, 3)) + 1 || month),
    pad(day),
  ];
  const time = [hour ?? Number(hour12) % 12 + (/p/i.test(half) ? 12 : 0), minute, second];
  return `${date.join("-")}T${time.map(pad).join(":")}${fraction}${offset}`;
}
