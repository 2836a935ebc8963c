// Reads the common spellings of a timestamp straight from bytes.

import * as ascii from "../text/ascii.ts";
import type { Zone } from "./zone.ts";

// Local copies are folded into the code; see field_offsets.ts.
const {
  CLOSE_ARRAY,
  COLON,
  COMMA,
  DIGIT_0,
  DOT,
  isDigit,
  MINUS,
  OPEN_ARRAY,
  PLUS,
  SLASH,
  SPACE,
} = ascii;

const MONTHS = namesOf("jan feb mar apr may jun jul aug sep oct nov dec");
/** From Thursday, the day of the epoch. */
const WEEKDAYS = namesOf("thu fri sat sun mon tue wed");
const UNIVERSAL = namesOf("z ut utc gmt");
/** RFC 2822's zone names, which mean other things elsewhere, and their hours behind UTC. */
const AMERICAN = namesOf("edt est cdt cst mdt mst pdt pst");
const HOURS_BEHIND = [4, 5, 5, 6, 6, 7, 7, 8];
const NANOS_PER_DIGIT = [0, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 100, 10, 1];

/**
 * Reads timestamps from bytes, with no allocation: RFC 3339 and its everyday spellings, nginx's and
 * RFC 2822's. A part that is missing or out of range is NaN, which spoils the result.
 */
export class TimestampReader {
  /** The last timestamp read, since the Unix epoch. */
  seconds = 0;
  nanos = 0;
  /** The last one had no offset. Only the caller clears this. */
  wasLocal = false;
  readonly #localZone: Zone | undefined;
  readonly #timeOfDate: number;
  #view: DataView = ascii.NO_BYTES;
  #at = 0;
  #end = 0;
  // The ten bytes of the last year-first date, since neighbours in a feed mostly share it.
  #lastDateHead = NaN;
  #lastDateTail = 0;
  #lastDays = 0;
  // Likewise the sixteen bytes up to the minute, and its seconds since the epoch before any zone.
  #lastMinuteHead = NaN;
  #lastMinuteTail = 0;
  #lastMinute = 0;

  /** Times without an offset are in `zone`, or else in UTC. A date alone means so many seconds into that day. */
  constructor(zone?: Zone, timeOfDate = 0) {
    this.#localZone = zone;
    this.#timeOfDate = timeOfDate;
  }

  /** Whether the bytes are a timestamp. Eight readable bytes must follow them. */
  read(view: DataView, start: number, end: number): boolean {
    return this.#readInLastMinute(view, start, end) || this.#readAny(view, start, end);
  }

  /** The commonest case, on its own for speed: `2026-03-01T11:00:07.250Z` after `…T11:00:06Z`. */
  #readInLastMinute(view: DataView, start: number, end: number): boolean {
    const places = end - start - "2026-03-01T11:00:07.Z".length;
    const isSimilar = places >= -1 && places <= 9 && places !== 0 &&
      view.getFloat64(start, true) === this.#lastMinuteHead &&
      view.getFloat64(start + 8, true) === this.#lastMinuteTail &&
      view.getUint8(start + 16) === COLON && view.getUint8(end - 1) === 0x5a &&
      (places < 0 || view.getUint8(start + 19) === DOT);
    if (!isSimilar) return false;
    const fraction = numberAt(view, start + 20, end - 1);
    this.seconds = this.#lastMinute + pairAt(view, start + 17, 59);
    this.nanos = places < 0 ? 0 : fraction * NANOS_PER_DIGIT[places];
    return fraction >= 0 && !Number.isNaN(this.seconds);
  }

  #readAny(view: DataView, start: number, end: number): boolean {
    if (end - start < 10) return false;
    if (view.getUint8(start) === OPEN_ARRAY) return this.#readBracketed(view, start, end);
    this.#view = view;
    this.#at = start;
    this.#end = end;
    this.nanos = 0;
    const yearFirst = isDigit(view.getUint8(start + 2)) && isDigit(view.getUint8(start + 1));
    this.seconds = yearFirst ? this.#yearFirst() : this.#dayFirst();
    if (this.#at < end) this.#skipRemark();
    return this.#at === end && !Number.isNaN(this.seconds);
  }

  /** As LTSV logs have it: `[01/Mar/2026:12:00:00 +0100]`. */
  #readBracketed(view: DataView, start: number, end: number): boolean {
    return view.getUint8(end - 1) === CLOSE_ARRAY && isDigit(view.getUint8(start + 1)) &&
      this.read(view, start + 1, end - 1);
  }

  /** `2026-03-01T11:00:00Z`, `2026/03/01 11:00`, `2026-03-01`. */
  #yearFirst(): number {
    const start = this.#at;
    const head = this.#view.getFloat64(start);
    const tail = this.#view.getUint16(start + 8);
    if (head === this.#lastDateHead && tail === this.#lastDateTail) this.#at += 10;
    else {
      const year = 100 * this.#pair(99) + this.#pair(99);
      const mark = this.#peek() === SLASH ? SLASH : MINUS;
      const month = this.#take(mark) ? this.#pair(12) : NaN;
      this.#lastDays = daysSinceEpoch(year, month, this.#take(mark) ? this.#pair(31) : NaN);
      this.#lastDateHead = head;
      this.#lastDateTail = tail;
    }
    if (this.#at === this.#end) {
      return this.#instantOf(this.#lastDays * 86400 + this.#timeOfDate, false);
    }
    const separator = this.#peek();
    if (separator !== SPACE && (separator | 0x20) !== 0x74) return NaN;
    this.#at++;
    this.#lastMinuteHead = this.#view.getFloat64(start, true);
    this.#lastMinuteTail = this.#view.getFloat64(start + 8, true);
    this.#lastMinute = this.#lastDays * 86400 + this.#minute();
    return this.#instantOf(this.#lastMinute + this.#second(), false);
  }

  /** `01/Mar/2026:12:00:00 +0100`, `Sun, 01 Mar 2026 11:00:00 GMT`. */
  #dayFirst(): number {
    let weekday = -1;
    if (!isDigit(this.#peek())) {
      weekday = WEEKDAYS.indexOf(this.#name());
      if (weekday < 0 || !this.#take(COMMA)) return NaN;
      while (this.#take(SPACE));
    }
    let day = this.#digit();
    if (isDigit(this.#peek())) day = 10 * day + this.#digit();
    const mark = this.#peek() === SLASH ? SLASH : SPACE;
    const month = this.#take(mark) ? MONTHS.indexOf(this.#name()) + 1 : NaN;
    const year = this.#take(mark) ? 100 * this.#pair(99) + this.#pair(99) : NaN;
    const days = daysSinceEpoch(year, month, day);
    if (weekday >= 0 && (days - weekday) % 7 !== 0) return NaN;
    if (!this.#take(SPACE) && !(mark === SLASH && this.#take(COLON))) return NaN;
    return this.#instantOf(days * 86400 + this.#minute() + this.#second(), mark === SPACE);
  }

  /** `11:00`, as seconds since midnight. */
  #minute(): number {
    const view = this.#view;
    const at = this.#at;
    this.#at += 5;
    if (view.getUint8(at + 2) !== COLON) return NaN;
    return 3600 * pairAt(view, at, 23) + 60 * pairAt(view, at + 3, 59);
  }

  /** `:07.250`, or nothing. A leap second counts as the second after it, as in Unix time. */
  #second(): number {
    const view = this.#view;
    const end = this.#end;
    let at = this.#at;
    let seconds = 0;
    if (at < end && view.getUint8(at) === COLON) {
      seconds = pairAt(view, at + 1, 60);
      at += 3;
      if (at < end && (view.getUint8(at) === DOT || view.getUint8(at) === COMMA)) {
        at++;
        const first = at;
        const last = Math.min(end, first + 9);
        let fraction = 0;
        for (; at < last && isDigit(view.getUint8(at)); at++) {
          fraction = 10 * fraction + view.getUint8(at) - DIGIT_0 | 0;
        }
        if (at === first) return NaN;
        this.nanos = fraction * NANOS_PER_DIGIT[at - first];
        while (at < end && isDigit(view.getUint8(at))) at++;
      }
    }
    this.#at = at;
    return seconds;
  }

  /** When the clocks showed `local`, by the offset that follows or else by the zone. */
  #instantOf(local: number, isMail: boolean): number {
    if (this.#at !== this.#end) return local - this.#offset(isMail);
    this.wasLocal = true;
    return this.#localZone && !Number.isNaN(local) ? this.#localZone.instantOf(local) : local;
  }

  /** Seconds ahead of UTC. */
  #offset(isMail: boolean): number {
    if (this.#at + 1 === this.#end && this.#take(0x5a)) return 0;
    this.#take(SPACE);
    if (this.#peek() !== PLUS && this.#peek() !== MINUS) {
      const name = this.#name();
      if (UNIVERSAL.includes(name)) return 0;
      return isMail ? -3600 * HOURS_BEHIND[AMERICAN.indexOf(name)] : NaN;
    }
    const sign = this.#next() === PLUS ? 60 : -60;
    let minutes = 60 * this.#pair(23);
    if (this.#take(COLON) || isDigit(this.#peek())) minutes += this.#pair(59);
    // Go and mailers repeat the zone: `+0100 CET`, `+0000 (UTC)`, `+0300 +03`.
    if (this.#take(SPACE)) {
      if (this.#take(sign > 0 ? PLUS : MINUS)) {
        const again = 60 * this.#pair(23) + (isDigit(this.#peek()) ? this.#pair(59) : 0);
        return again === minutes ? sign * minutes : NaN;
      }
      const bracketed = this.#take(0x28);
      if (this.#name() < 1 << 10 || (bracketed && !this.#take(0x29))) return NaN;
    }
    return sign * minutes;
  }

  /** Passes what may follow a zone and changes nothing: `[Europe/Paris]`, or Go's ` m=+7.0001`. */
  #skipRemark(): void {
    if (this.#take(SPACE)) {
      if (!this.#take(0x6d) || !this.#take(0x3d) || !(this.#take(PLUS) || this.#take(MINUS))) {
        this.seconds = NaN;
      }
      while (isDigit(this.#peek()) || this.#peek() === DOT) this.#at++;
    } else if (this.#peek() === OPEN_ARRAY && this.#view.getUint8(this.#end - 1) === CLOSE_ARRAY) {
      this.#at = this.#end;
    }
  }

  #peek(): number {
    return this.#at < this.#end ? this.#view.getUint8(this.#at) : 0;
  }

  #next(): number {
    this.#at++;
    return this.#view.getUint8(this.#at - 1);
  }

  #take(byte: number): boolean {
    if (this.#peek() !== byte) return false;
    this.#at++;
    return true;
  }

  #digit(): number {
    return isDigit(this.#peek()) ? this.#next() - DIGIT_0 : NaN;
  }

  #pair(most: number): number {
    this.#at += 2;
    return this.#at <= this.#end ? pairAt(this.#view, this.#at - 2, most) : NaN;
  }

  /** Up to five letters, packed as `namesOf` packs them. */
  #name(): number {
    let name = 0;
    while (name < 1 << 20 && ((this.#peek() | 0x20) - 0x61) >>> 0 < 26) {
      name = name << 5 | this.#next() & 31;
    }
    return name;
  }
}

/** Up to nine digits, or -1. */
function numberAt(view: DataView, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = view.getUint8(at) - DIGIT_0;
    if (digit >>> 0 > 9) return -1;
    value = 10 * value + digit | 0;
  }
  return value;
}

function pairAt(view: DataView, at: number, most: number): number {
  const tens = view.getUint8(at) - DIGIT_0;
  const ones = view.getUint8(at + 1) - DIGIT_0;
  const value = 10 * tens + ones;
  return tens >= 0 && ones >>> 0 < 10 && value <= most ? value : NaN;
}

function namesOf(names: string): number[] {
  return names.split(" ").map((name) =>
    [...name].reduce((packed, letter) => packed << 5 | letter.charCodeAt(0) & 31, 0)
  );
}

/** NaN if there is no such day. */
function daysSinceEpoch(year: number, month: number, day: number): number {
  // `Date.UTC` takes the years 0 to 99 for the 1900s, so this looks one 400-year cycle ahead.
  const time = Date.UTC(year + 400, month - 1, day);
  const exists = month >= 1 && day >= 1 && time < Date.UTC(year + 400, month, 1);
  return exists ? time / 86_400_000 - 146_097 : NaN;
}
