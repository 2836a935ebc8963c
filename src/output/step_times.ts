// Writes the times of a schedule quickly. Its plain twin is `Timeline.format`.

import { flooredQuotient, powerOfTen, unitsAt } from "../base/decimal.ts";
import { COLON, DOT } from "../base/text/ascii.ts";
import { offsetText, writableOffset } from "../base/time/timestamp.ts";
import type { Timeline } from "../jobs/timeline.ts";
import { Literal, writeDigits, writeInteger } from "./digits.ts";

/** Timestamps from here on have a year of five digits. */
const YEAR_10000 = 253402300800;

class RecentTime {
  step = NaN;
  /** -1 if it cannot be written here. */
  length = -1;
  readonly text: DataView = new DataView(new ArrayBuffer(48));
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
  /** The text of the last even step and of the last odd one. A job mostly begins as another does, or ends. */
  readonly #recent = [new RecentTime(), new RecentTime()];
  #day = NaN;
  #date = new Literal("");
  #offset: number | undefined;
  /** The offset and the closing quote. */
  #ending: Literal;
  readonly #form: string;
  readonly #quote: string;

  constructor(timeline: Timeline, form: "json" | "table" | "sheet" = "json") {
    this.#form = form;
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
    const recent = this.#recent[step & 1];
    const { text } = recent;
    if (recent.step !== step) {
      recent.step = step;
      recent.length = this.#countsSteps && step >= 0
        ? writeInteger(text, 0, step)
        : this.#writeTime(text, 0, step);
    }
    const { length } = recent;
    for (let offset = 0; offset < length; offset += 8) {
      view.setBigInt64(at + offset, text.getBigInt64(offset, true), true);
    }
    return length < 0 ? -1 : at + length;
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
      return high < YEAR_10000 - 86400 ? this.#writeTimestamp(view, at, high, low | 0) : -1;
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

  #writeTimestamp(view: DataView, at: number, seconds: number, fraction: number): number {
    const offset = writableOffset(seconds, this.timeline.zone);
    if (offset !== this.#offset) {
      this.#offset = offset;
      this.#ending = new Literal(offsetText(offset) + this.#quote);
    }
    const { zone } = this.timeline;
    const isSheet = this.#form === "sheet";
    if (isSheet && zone && (offset === undefined || zone.isRepeated(seconds))) return -1;
    seconds += offset ?? 0;
    const day = Math.floor(seconds / 86400);
    const time = seconds - day * 86400 | 0;
    if (day !== this.#day) {
      this.#day = day;
      this.#date = new Literal(
        this.#quote + new Date(day * 86_400_000).toISOString().slice(0, 10) + (isSheet ? " " : "T"),
      );
    }
    at = writeDigits(view, this.#date.write(view, at), time / 3600 | 0, 2);
    view.setUint8(at, COLON);
    at = writeDigits(view, at + 1, (time / 60 | 0) % 60, 2);
    view.setUint8(at, COLON);
    at = writeDigits(view, at + 1, time % 60, 2);
    let places = this.#places;
    const isPadded = this.timeline.padsTimes || this.#form === "table";
    for (; !isPadded && places > 0 && fraction % 1000 === 0; places -= 3) {
      fraction = fraction / 1000 | 0;
    }
    if (places > 0 && !(isSheet && fraction === 0)) at = writeFraction(view, at, fraction, places);
    return isSheet ? at : this.#ending.write(view, at);
  }
}

function writeFraction(view: DataView, at: number, fraction: number, places: number): number {
  view.setUint8(at, DOT);
  return writeDigits(view, at + 1, fraction, places);
}
