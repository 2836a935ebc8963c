// How a source writes its times, lengths and amounts. Whatever reads text as one of those asks this.

import { Doubt, Fault } from "../base/errors/fault.ts";
import { message } from "../base/errors/message.ts";
import { show } from "../base/text/escape.ts";
import type { Amount } from "../base/time/amount.ts";
import { parseTime } from "../base/time/timestamp.ts";
import { TimestampReader } from "../base/time/timestamp_reader.ts";
import { type Zone, zoneOf } from "../base/time/zone.ts";
import { DecimalMarks } from "./decimal_marks.ts";
import { type DateOrder, type Locale, localeNamed } from "./locale.ts";
import { type WrittenDate, writtenDate } from "./written_date.ts";

export interface NotationSettings {
  /** The zone of the times that have no offset, and of the working hours. Without one it is UTC. */
  readonly zone: string | undefined;
  /** The seconds into its day at which a deadline lies that is a date alone. */
  readonly dueBy?: number | undefined;
  readonly locale?: string | undefined;
}

export class Notation {
  /** These two read timestamps straight from bytes. */
  readonly stamps: TimestampReader;
  readonly deadlineStamps: TimestampReader;
  readonly zone: Zone | undefined;
  readonly locale: Locale | undefined;
  /** What the current source has shown of its numbers and its dates. */
  marks!: DecimalMarks;
  #order: DateOrder | undefined;
  /** While this holds, a value that later records could settle throws `Doubt`. */
  mayWait = false;
  /** The text last read as a date, and what it was. A cell is asked about twice, and often repeated. */
  #lastText: string | undefined;
  #lastDate: WrittenDate | undefined;

  constructor(settings: NotationSettings) {
    this.zone = zoneOf(settings);
    this.stamps = new TimestampReader(this.zone);
    this.deadlineStamps = new TimestampReader(this.zone, settings.dueBy);
    this.locale = settings.locale === undefined ? undefined : localeNamed(settings.locale);
    this.beginSource();
  }

  /** A server's log always has points. */
  beginSource(isLog = false): void {
    this.marks = new DecimalMarks(isLog ? "." : this.locale?.decimalMark);
    this.#order = this.locale?.order;
  }

  /** Whether `1.200` may be anything but a fraction, or is news. The scanner then leaves fractions to the plain path. */
  get mindsPoints(): boolean {
    return this.mayWait || this.marks.mark !== ".";
  }

  get order(): DateOrder | undefined {
    return this.#order;
  }

  get hasLearntOrder(): boolean {
    return this.#order !== this.locale?.order;
  }

  /** Whether a doubt has been settled by what was learnt. */
  settles({ column }: Doubt): boolean {
    return column === undefined ? this.#order !== undefined : this.marks.isSettled(column);
  }

  /** Takes note of what a value shows: the order of a date, or the decimal mark of its column. */
  learn(value: unknown, column?: string): void {
    if (typeof value !== "string") return;
    this.#order ??= this.#dateIn(value)?.shows;
    if (column !== undefined) this.marks.learn(narrowed(value), column);
  }

  /** Undefined if the value is no time. Throws `Fault` if it could be two. */
  time(value: unknown, isDeadline = false): Amount | undefined {
    const stamps = isDeadline ? this.deadlineStamps : this.stamps;
    if (typeof value !== "string") return parseTime(value, stamps);
    const time = parseTime(value, stamps);
    if (time?.inSeconds) return time;
    return parseTime(this.marks.plain(narrowed(value)) ?? this.#inIso(value), stamps) ?? time;
  }

  /** The same for an option, in which a number has a point. Throws `Fault`. */
  timeOfOption(value: unknown, isDeadline = false): Amount | undefined {
    const stamps = isDeadline ? this.deadlineStamps : this.stamps;
    return parseTime(value, stamps) ?? parseTime(this.#inIso(value), stamps);
  }

  /** The whole seconds that the clock shows at a time that has no offset. It may be one that the clock skips. */
  onClock(value: unknown): number | undefined {
    const stamps = new TimestampReader();
    const time = parseTime(value, stamps) ?? parseTime(this.#inIso(value), stamps);
    return time && stamps.wasLocal ? stamps.seconds : undefined;
  }

  isDate(value: unknown): boolean {
    return this.#dateIn(value) !== undefined;
  }

  isDateAlone(value: unknown): value is string {
    return this.#dateIn(value)?.isAlone === true;
  }

  /** An amount in a column, as a plain number. Any other text stays as it is. Throws `Fault`. */
  amount(text: string, column: string): string {
    return this.marks.plain(narrowed(text), column, this.mayWait) ?? text;
  }

  /** A length of time, with plain numbers: `2,5 h` is `2.5 h`. Throws `Fault`. */
  length(text: string): string {
    const narrow = narrowed(text);
    const plain = (number: string) => this.marks.plain(number) ?? number;
    return this.marks.plain(narrow) ?? narrow.replace(/\d+[.,][\d.,]*\d(?= ?\p{L})/gu, plain);
  }

  #dateIn(value: unknown): WrittenDate | undefined {
    if (typeof value !== "string") return undefined;
    if (value !== this.#lastText) this.#lastDate = writtenDate(narrowed(value), this.locale);
    this.#lastText = value;
    return this.#lastDate;
  }

  #inIso(value: unknown): string | undefined {
    const date = this.#dateIn(value);
    if (date === undefined) return undefined;
    this.#order ??= date.shows;
    if (date.shows !== undefined && date.shows !== this.#order) {
      const source = this.locale ? message`{locale} has` : "an earlier date has";
      throw new Fault(
        message`the date ${show(value)} cannot have the ${this.#order!}, as ${source}`,
        message`Write all dates in one order, or like 2027-03-24.`,
      );
    }
    if (!date.needsOrder || this.#order !== undefined) return date.inIso(this.#order);
    if (this.mayWait) throw new Doubt();
    throw new Fault(
      `the date ${show(value)} does not say which part is the day and which the month`,
      message`Pass {locale} en-US if the month is first, or one such as en-GB if the day is.`,
    );
  }
}

/** Trimmed, with ordinary digits and marks for full-width ones, and one ordinary space for any others. */
function narrowed(text: string): string {
  if (!/[^ -~]| {2}/.test(text)) return text.trim();
  return text.replace(/[！-～]/g, (wide) => wide.normalize("NFKC")).replace(/\s+/g, " ").trim();
}
