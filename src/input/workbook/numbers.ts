// A workbook keeps dates and durations as numbers of days. Only a cell's format says that it holds one.

/** "calendar" is a built-in format of East Asia, which is a date in one country and a time in the next. */
export type NumberKind = "number" | "date" | "duration" | "calendar";

const MILLISECONDS_A_DAY = 86_400_000;
/** The days from each date system's day 0 to the Unix epoch. */
const DAYS_TO_1970 = { 1900: 25_569, 1904: 24_107 };
/** The system of 1900 has a 29 February in that year, as its day 60. */
const FIRST_OF_MARCH_1900 = 61;

export type DateSystem = keyof typeof DAYS_TO_1970;

/** By the table in ECMA-376, part 1, 18.8.30. */
export function builtInKind(id: number): NumberKind {
  const isIn = (first: number, last: number) => id >= first && id <= last;
  if (isIn(14, 17) || id === 22) return "date";
  if (isIn(18, 21) || isIn(45, 47)) return "duration";
  return isIn(27, 36) || isIn(50, 58) || isIn(71, 81) ? "calendar" : "number";
}

export function kindOfFormat(code: string): NumberKind {
  const [section] = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|am\/pm/gi, "")
    .split(";");
  if (/[yd]/i.test(section)) return "date";
  if (/[hs]|\[m/i.test(section)) return "duration";
  return /m/i.test(section) ? "date" : "number";
}

/** A number to 15 digits, `2027-01-04`, `2027-01-04 16:00:00` or `1:30:00`. */
export function shownAs(kind: NumberKind, number: number, system: DateSystem): number | string {
  const isDate = kind === "date" || (kind === "calendar" && number > 366);
  const leapDay = system === 1900 && number < FIRST_OF_MARCH_1900 ? 1 : 0;
  const days = isDate ? number + leapDay - DAYS_TO_1970[system] : Math.abs(number);
  const date = new Date(Math.round(days * MILLISECONDS_A_DAY));
  if (kind === "number" || !(date.getUTCFullYear() <= 9999) || (isDate && number < 0)) {
    return Number.isInteger(number) && number < 1e15 ? number : Number(number.toPrecision(15));
  }
  const iso = date.toISOString().replace(/(\.000)?Z/, "");
  if (isDate) {
    return iso.replace("T00:00:00", (midnight) => iso.includes(".") ? midnight : "").replace(
      "T",
      " ",
    );
  }
  return `${number < 0 ? "-" : ""}${Math.floor(date.getTime() / 3_600_000)}${iso.slice(13)}`;
}
