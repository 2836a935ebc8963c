// A time zone: how far its clocks are ahead of UTC, and when that changes. Times are whole seconds.

/** `Intl` is asked about a block of time at once, of about a year. */
const BLOCK = 2 ** 25;
/** It is asked this often, about every six days: no offset in the tz database has lasted less. */
const PROBE = 2 ** 19;
/** The Gregorian calendar repeats after 400 years, weekdays too, and so do the rules for summer time. */
const CYCLE = 146_097 * 86400;
/** In the years 1800 and 2200. No zone changes before the one, or has a new rule after the other. */
const FIRST_BLOCK = -160;
const LAST_RULE = 216 * BLOCK;
const DAY = 86400;

/** A stretch of time with one offset. The next may have the same. */
export interface Period {
  readonly from: number;
  readonly to: number;
  readonly offset: number;
}

/** Node 20's `Intl` knows no such zone as `+02:00`, so those are read here. */
const FIXED_OFFSET = /^([+−-])([01]\d|2[0-3])(?::?([0-5]\d))?$/;

const ZONES = new Map<string, Zone>();

export class Zone {
  readonly name: string;
  /** The offset at a time. It is slow. */
  readonly #ask: (time: number) => number;
  readonly #blocks = new Map<number, Period[]>();
  #recent: Period = { from: 0, to: 0, offset: 0 };

  /** Throws a `RangeError` if there is no such zone. */
  static named(name: string): Zone {
    if (!ZONES.has(name)) ZONES.set(name, new Zone(name));
    return ZONES.get(name)!;
  }

  private constructor(name: string) {
    this.name = name;
    const fixed = FIXED_OFFSET.exec(name);
    this.#ask = fixed ? () => offsetIn(fixed) : offsetsFromIntl(name);
  }

  periodAt(time: number): Period {
    if (!(time >= this.#recent.from && time < this.#recent.to)) this.#recent = this.#find(time);
    return this.#recent;
  }

  offsetAt(time: number): number {
    return this.periodAt(time).offset;
  }

  /** When the clocks show `local`. Of two such times the earlier; one that is skipped moves on by the gap. */
  instantOf(local: number): number {
    const before = this.offsetAt(local - DAY);
    const after = this.offsetAt(local + DAY);
    if (before === after) return local - before;
    const isAfter = this.offsetAt(local - before) !== before &&
      this.offsetAt(local - after) === after;
    return local - (isAfter ? after : before);
  }

  /** Whether the clocks show the same at another time, because they are put back. */
  isRepeated(time: number): boolean {
    const own = this.offsetAt(time);
    return [this.offsetAt(time - DAY), this.offsetAt(time + DAY)]
      .some((other) => other !== own && this.offsetAt(time + own - other) === other);
  }

  #find(time: number): Period {
    const first = FIRST_BLOCK * BLOCK;
    if (time < first) return { from: -Infinity, to: first, offset: this.offsetAt(first) };
    if (time > 2 ** 52) return { from: 2 ** 52, to: Infinity, offset: 0 };
    const shift = CYCLE * Math.max(0, Math.floor((time - LAST_RULE) / CYCLE));
    const block = Math.floor((time - shift) / BLOCK);
    if (!this.#blocks.has(block)) this.#blocks.set(block, this.#periodsFrom(block * BLOCK));
    const { from, to, offset } = this.#blocks.get(block)!.find(({ to }) => to > time - shift)!;
    return { from: from + shift, to: to + shift, offset };
  }

  #periodsFrom(start: number): Period[] {
    const periods = [];
    let from = start;
    let offset = this.#ask(start);
    for (let probe = start + PROBE; probe <= start + BLOCK; probe += PROBE) {
      while (this.#ask(probe) !== offset) {
        const to = this.#firstChange(Math.max(from, probe - PROBE), probe, offset);
        periods.push({ from, to, offset });
        from = to;
        offset = this.#ask(to);
      }
    }
    return [...periods, { from, to: start + BLOCK, offset }];
  }

  /** By bisection. `low` has the offset, and `high` has another. */
  #firstChange(low: number, high: number, offset: number): number {
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (this.#ask(middle) === offset) low = middle;
      else high = middle;
    }
    return high;
  }
}

function offsetsFromIntl(timeZone: string): (time: number) => number {
  const options = { timeZone, timeZoneName: "longOffset", year: "numeric" } as const;
  const format = new Intl.DateTimeFormat("en", options);
  return (time) => offsetIn(/GMT(?:([+−-])(\d+):(\d+):?(\d+)?)?/.exec(format.format(1000 * time))!);
}

function offsetIn([, sign, hours = "0", minutes = "0", seconds = "0"]: string[]): number {
  const ahead = 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
  return sign === "+" ? ahead : 0 - ahead;
}

/** The zone that some settings name, if they do. */
export function zoneOf({ zone }: { readonly zone: string | undefined }): Zone | undefined {
  return zone === undefined ? undefined : Zone.named(zone);
}
