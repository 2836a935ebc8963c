// Reads a date as people and spreadsheets write one, and spells it as ISO 8601 does.

import { type DateOrder, type Locale, monthNamed } from "./locale.ts";

/**
 * The ways to write a date. Where it has `first` and `second`, either could be the day. They are
 * built only when needed, which takes a millisecond.
 */
const newDatePatterns = () => [
  /^(?<year>\d{4})(?<mark>[-/]|\. ?)(?<month>\d\d?)\k<mark>(?<day>\d\d?)\.?/,
  /^(?<year>\d{4})年(?<month>\d\d?)月(?<day>\d\d?)日/,
  /^(?<day>\d\d?)\. ?(?<month>\d\d?)\. ?(?<year>\d{4}|\d\d)\.?/,
  /^(?<first>\d\d?)(?<mark>[-/])(?<second>\d\d?)\k<mark>(?<year>\d{4}|\d\d)/,
  /^(?<day>\d\d?)(?:st|nd|rd|th)?[-/. ]+(?:de )?(?<name>[\p{L}\p{M}]+)[-/., ]+(?:de )?(?<year>\d{4}|\d\d)/u,
  /^(?<name>[\p{L}\p{M}]+)\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4}|\d\d)/u,
];
let datePatterns: RegExp[] | undefined;
const WEEKDAY = /^(sun|mon|tue|wed|thu|fri|sat)[a-z]{0,6}\.?,? /i;
const WEEKDAYS = "sun mon tue wed thu fri sat".split(" ");
/** The time of day after a date, and any offset after that. */
const CLOCK =
  /^(?:,? (?:at )?|T)(?<hour>\d\d?)(?::(?<minute>\d\d?)(?<seconds>:\d\d?(?<fraction>[.,]\d+)?)?|(?= ?[ap]))(?: ?(?<half>[ap])\.?m\.?)?(?<offset>.*)$/i;

export interface WrittenDate {
  /** The order that the date shows by a part over 12, and whether it needs to be told one. */
  readonly shows: DateOrder | undefined;
  readonly needsOrder: boolean;
  /** It has no time of day, or `12:00 AM`, which is how Jira writes a date alone. */
  readonly isAlone: boolean;
  /** Undefined if its weekday is wrong. The date need not exist. */
  inIso(order: DateOrder | undefined): string | undefined;
}

export function writtenDate(text: string, locale: Locale | undefined): WrittenDate | undefined {
  const weekday = WEEKDAY.exec(text);
  const date = text.slice(weekday?.[0].length, 200);
  const match = firstMatch(date);
  const clock = match ? clockIn(date.slice(match[0].length)) : undefined;
  if (!match || clock === undefined) return undefined;
  const parts = match.groups!;
  const { year, name, first, second } = parts;
  const named = name === undefined ? undefined : monthNamed(name, locale);
  if (name !== undefined && named === undefined) return undefined;
  const shows = Number(first) > 12 ? "day first" : Number(second) > 12 ? "month first" : undefined;
  return {
    shows,
    needsOrder: first !== undefined && shows === undefined && Number(first) !== Number(second),
    isAlone: clock === "",
    inIso(order) {
      const [ordinal, month] = order === "day first" ? [first, second] : [second, first];
      const day = twoDigits(parts.day ?? ordinal);
      const iso = `${year.padStart(4, "20")}-${twoDigits(named ?? parts.month ?? month)}-${day}`;
      const isRight = !weekday || WEEKDAYS[new Date(iso).getUTCDay()] === weekday[1].toLowerCase();
      return isRight ? iso + clock : undefined;
    },
  };
}

function firstMatch(date: string): RegExpExecArray | undefined {
  datePatterns ??= newDatePatterns();
  for (const pattern of datePatterns) {
    const match = pattern.exec(date);
    if (match) return match;
  }
}

/** `T13:05:00`, with any offset. It is empty for a date alone, and undefined if the text is no time. */
function clockIn(text: string): string | undefined {
  if (text === "") return "";
  const { hour, minute = "0", seconds = ":0", fraction = "", half, offset } =
    CLOCK.exec(text)?.groups ?? {};
  if (hour === undefined || (half && (Number(hour) < 1 || Number(hour) > 12))) return undefined;
  const hours = half ? Number(hour) % 12 + (half.toLowerCase() === "p" ? 12 : 0) : hour;
  const second = parseInt(seconds.slice(1));
  const clock = `${twoDigits(hours)}:${twoDigits(minute)}:${twoDigits(second)}${fraction}${offset}`;
  return half && clock === "00:00:00" ? "" : `T${clock}`;
}

function twoDigits(number: string | number): string {
  return String(number).padStart(2, "0");
}
