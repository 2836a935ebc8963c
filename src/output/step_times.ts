// Writes the times of a schedule quickly. Its plain twin is `Timeline.format`.

import { flooredQuotient, powerOfTen, unitsAt } from "../base/decimal.ts";
import { COLON, DOT } from "../base/text/ascii.ts";
import { offsetText, writableOffset } from "../base/time/timestamp.ts";
import type { Timeline } from "../jobs/timeline.ts";
import { Literal, writeDigits, writeInteger } from "./digits.ts";

/** Timestamps from here on have a year of five digits. */
const YEAR_10000 = 253402300800;

/** All of a timestamp but its fraction. */
class WholeSecond {
  seconds = NaN;
  /** The text before the fraction. Its length is -1 if it cannot be written here. */
  readonly head: DataView = new DataView(new ArrayBuffer(24));
  length = -1;
  ending: Literal | undefined;
}

/**
 * Writes the beginnings of steps as `Timeline.format` would, with no string and no BigInt. A timestamp is in
 * quotes for JSON, bare for a table, and as `CsvWriter.time` has it for a sheet.
 */
export class StepTimes {
  readonly timeline: Timeline;
  readonly #timestamps: boolean;
  readonly #places: number;
  /** A time is `high * base + low` units of its last decimal place. */
  readonly #base: number;
  readonly #startHigh: number;
  readonly #startLow: number;
  readonly #stepHigh: number;
  readonly #stepLow: number;
  /** The default grid, on which a time is its step's number. */
  readonly #countsSteps: boolean;
  /** Those of the last even step and of the last odd one. A job mostly begins as another does, or ends. */
  readonly #recent = [new WholeSecond(), new WholeSecond()];
  #day = NaN;
  #date = new Literal("");
  #offset: number | undefined;
  /** The offset and the closing quote. */
  #ending: Literal;
  readonly #isSheet: boolean;
  readonly #isPadded: boolean;
  readonly #quote: string;

  constructor(timeline: Timeline, form: "json" | "table" | "sheet" = "json") {
    this.#isSheet = form === "sheet";
    this.#isPadded = form === "table" || timeline.padsTimes;
    this.#quote = form === "json" ? '"' : "";
    this.#ending = new Literal(`Z${this.#quote}`);
    const { places, timestamps } = timeline;
    const base = powerOfTen(places > 0 || timestamps ? places : 9);
    const split = (units: bigint) => {
      const high = flooredQuotient(units, base);
      return [places <= 9 && high > -(2n ** 52n) ? Number(high) : NaN, Number(units - high * base)];
    };
    this.#countsSteps = !timestamps && timeline.isEven &&
      timeline.format(timeline.origin) === "0" &&
      timeline.format(timeline.step) === "1";
    this.timeline = timeline;
    this.#timestamps = timestamps;
    this.#places = places;
    this.#base = Number(base);
    [this.#startHigh, this.#startLow] = split(unitsAt(timeline.origin, places));
    [this.#stepHigh, this.#stepLow] = split(unitsAt(timeline.step, places));
  }

  /** Needs room for 48 bytes. Returns -1 for a time that is negative, too large or too fine. */
  write(view: DataView, at: number, step: number): number {
    if (this.#countsSteps && step >= 0) return writeInteger(view, at, step);
    return this.#writeTime(view, at, step);
  }

  #writeTime(view: DataView, at: number, step: number): number {
    const base = this.#base;
    let high = this.#startHigh + step * this.#stepHigh;
    let low = this.#startLow + step * this.#stepLow;
    if (Math.abs(low) >= 2 ** 52 || Math.abs(step * this.#stepHigh) >= 2 ** 53) return -1;
    if (low >= base || low < 0) {
      const carry = Math.floor(low / base);
      high += carry;
      low -= carry * base;
    }
    if (!(high >= 0 && high < 2 ** 52 && this.timeline.isEven)) return -1;
    if (this.#timestamps) {
      const second = this.#recent[step & 1];
      if (second.seconds !== high) this.#spell(second, high);
      return second.length < 0 ? -1 : this.#writeTimestamp(view, at, second, low | 0);
    }
    if (this.#places === 0) {
      if (high === 0) return writeInteger(view, at, low);
      return writeDigits(view, writeInteger(view, at, high), low, 9);
    }
    at = writeInteger(view, at, high);
    if (low === 0) return at;
    at = writeFraction(view, at, low, this.#places);
    while (view.getUint8(at - 1) === 0x30) at--;
    return at;
  }

  #writeTimestamp(view: DataView, at: number, second: WholeSecond, fraction: number): number {
    const { head } = second;
    view.setFloat64(at, head.getFloat64(0, true), true);
    view.setFloat64(at + 8, head.getFloat64(8, true), true);
    view.setInt32(at + 16, head.getInt32(16, true), true);
    at += second.length;
    let places = this.#places;
    for (; !this.#isPadded && places > 0 && fraction % 1000 === 0; places -= 3) {
      fraction = fraction / 1000 | 0;
    }
    if (places > 0 && !(this.#isSheet && fraction === 0)) {
      at = writeFraction(view, at, fraction, places);
    }
    return this.#isSheet ? at : second.ending!.write(view, at);
  }

  #spell(second: WholeSecond, seconds: number): void {
    second.seconds = seconds;
    second.length = -1;
    if (seconds >= YEAR_10000 - 86400) return;
    const { zone } = this.timeline;
    const offset = writableOffset(seconds, zone);
    if (this.#isSheet && zone && (offset === undefined || zone.isRepeated(seconds))) return;
    if (offset !== this.#offset) {
      this.#offset = offset;
      this.#ending = new Literal(offsetText(offset) + this.#quote);
    }
    seconds += offset ?? 0;
    const day = Math.floor(seconds / 86400);
    const time = seconds - day * 86400 | 0;
    if (day !== this.#day) {
      const date = new Date(day * 86_400_000).toISOString().slice(0, 10);
      this.#day = day;
      this.#date = new Literal(this.#quote + date + (this.#isSheet ? " " : "T"));
    }
    const { head } = second;
    let at = writeDigits(head, this.#date.write(head, 0), time / 3600 | 0, 2);
    head.setUint8(at, COLON);
    at = writeDigits(head, at + 1, (time / 60 | 0) % 60, 2);
    head.setUint8(at, COLON);
    second.length = writeDigits(head, at + 1, time % 60, 2);
    second.ending = this.#ending;
  }
}

function writeFraction(view: DataView, at: number, fraction: number, places: number): number {
  view.setUint8(at, DOT);
  return writeDigits(view, at + 1, fraction, places);
}
