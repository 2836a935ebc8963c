// What a locale says of dates and numbers. All of it comes from `Intl`.

export type DateOrder = "day first" | "month first";
export type DecimalMark = "." | ",";

export interface Locale {
  readonly order: DateOrder;
  readonly decimalMark: DecimalMark;
  /** The months from 1, by their names in lower case and without a point. */
  readonly months: Map<string, number>;
}

const LOCALES = new Map<string, Locale>();

/** Throws a `RangeError` if the runtime has no such locale. */
export function localeNamed(tag: string): Locale {
  if (!LOCALES.has(tag)) LOCALES.set(tag, askIntl(tag));
  return LOCALES.get(tag)!;
}

function askIntl(tag: string): Locale {
  if (Intl.DateTimeFormat.supportedLocalesOf(tag).length === 0) throw new RangeError(tag);
  const formatOf = (options: Intl.DateTimeFormatOptions) =>
    new Intl.DateTimeFormat(tag, { ...options, calendar: "gregory", timeZone: "UTC" });
  const months = new Map<string, number>();
  // Many languages spell a month in one way by itself, and in another after a day.
  for (const month of ["short", "long"] as const) {
    for (const format of [formatOf({ month }), formatOf({ month, day: "numeric" })]) {
      for (let number = 1; number <= 12; number++) {
        const parts = format.formatToParts(Date.UTC(2001, number - 1));
        months.set(monthKey(parts.find(({ type }) => type === "month")!.value), number);
      }
    }
  }
  const kinds = formatOf({}).formatToParts(0).map(({ type }) => type);
  const half = new Intl.NumberFormat(tag, { numberingSystem: "latn" }).format(0.5);
  return {
    order: kinds.indexOf("day") < kinds.indexOf("month") ? "day first" : "month first",
    decimalMark: half.includes(",") ? "," : ".",
    months,
  };
}

const ENGLISH =
  "january february march april may june july august september october november december"
    .split(" ");

/** The month that a name or its first letters mean, in the locale or in English. */
export function monthNamed(name: string, locale: Locale | undefined): number | undefined {
  const key = monthKey(name);
  const meanings = (names: Iterable<[string, number]>) =>
    new Set(
      [...names].filter(([full]) => key.length >= 3 && full.startsWith(key)).map(([, month]) =>
        month
      ),
    );
  const [english] = meanings(ENGLISH.map((full, at) => [full, at + 1]));
  const [local, other] = meanings(locale?.months ?? []);
  return locale?.months.get(key) ?? english ?? (other === undefined ? local : undefined);
}

function monthKey(name: string): string {
  return name.normalize().toLowerCase().replaceAll(".", "");
}

let currencies: Set<string> | undefined;

/** Whether a text is a currency's sign or code. A single letter is none, since `5K` is not five. */
export function isCurrency(text: string): boolean {
  if (/^[A-Z]{0,3}\p{Sc}$/u.test(text)) return true;
  currencies ??= new Set(
    Intl.supportedValuesOf("currency").flatMap((currency) => {
      const options = { style: "currency", currency, currencyDisplay: "narrowSymbol" } as const;
      return [currency, new Intl.NumberFormat("en", options).formatToParts(1)[0].value];
    }),
  );
  return text.length > 1 && currencies.has(text.replace(/\.$/, ""));
}
