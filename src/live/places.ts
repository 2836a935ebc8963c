// Numbers the places in which a job can run, from 0 and in time order. A place is one slot of one
// machine. Behind this, a plan need know nothing of times, machines or calendars.

import type { Row, Settings } from "./options.ts";

/** From this slot on there are so many machines. The slots before it have `places`. */
interface Run {
  readonly slot: number;
  readonly machines: number;
  readonly places: number;
}

export class Places {
  /** Times are counted in units of so many decimals, so that 0.3 is three slots of 0.1. */
  readonly #decimals: number;
  readonly #start: number;
  readonly #slot: number;
  readonly #runs: Run[];

  constructor({ start, slot, machines, calendar }: Settings<never>) {
    this.#decimals = Math.max(decimalsOf(start), decimalsOf(slot));
    this.#start = shifted(start, this.#decimals);
    this.#slot = shifted(slot, this.#decimals);
    this.#runs = [{ slot: 0, machines, places: 0 }];
    for (const [time, count] of changesIn(calendar, machines)) this.#change(time, count);
  }

  /** How many places end by a time. */
  endingBy(time: number): number {
    return this.#before(this.#slotsIn(time, Math.floor));
  }

  /** How many places begin before a time. */
  beginningBefore(time: number): number {
    return this.#before(this.#slotsIn(time, Math.ceil));
  }

  /** When and where a place is. */
  at(place: number): { start: number; end: number; machine: number } {
    const { slot, machines, places } = this.#lastRunWith("places", place);
    const start = this.#start + (slot + Math.floor((place - places) / machines)) * this.#slot;
    return {
      start: shifted(start, -this.#decimals),
      end: shifted(start + this.#slot, -this.#decimals),
      machine: (place - places) % machines + 1,
    };
  }

  /** A slot has the fewest machines that there are at any moment in it. */
  #change(time: number, machines: number): void {
    const runs = this.#runs;
    const slot = this.#slotsIn(time, Math.floor);
    const nextWhole = this.#slotsIn(time, Math.ceil);
    const begin = (slot: number, machines: number) =>
      runs.push({ slot, machines, places: this.#before(slot) });
    while (runs.at(-1)!.slot > slot) runs.pop();
    if (slot < nextWhole) begin(slot, Math.min(machines, runs.at(-1)!.machines));
    begin(nextWhole, machines);
  }

  #slotsIn(time: number, round: (value: number) => number): number {
    return Math.max(0, round((round(shifted(time, this.#decimals)) - this.#start) / this.#slot));
  }

  #before(slot: number): number {
    const run = this.#lastRunWith("slot", slot);
    return run.places + (slot - run.slot) * run.machines;
  }

  #lastRunWith(key: "slot" | "places", most: number): Run {
    const runs = this.#runs;
    let low = 0;
    let high = runs.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (runs[middle][key] <= most) low = middle;
      else high = middle;
    }
    return runs[low];
  }
}

/** Each time at which a row begins or ends, in order, with the machines from then on. */
function changesIn(rows: Row[], usual: number): [time: number, machines: number][] {
  const times = [...new Set(rows.flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b);
  const indexOf = new Map(times.map((time, index) => [time, index]));
  const counts = times.map(() => usual);
  for (const { from, to, machines } of rows) {
    counts.fill(machines, indexOf.get(from), indexOf.get(to));
  }
  return times.map((time, index) => [time, counts[index]]);
}

function decimalsOf(value: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return Math.max(0, (digits.split(".")[1]?.length ?? 0) - Number(exponent));
}

/** The number as it prints, with its point moved to the right. */
function shifted(value: number, decimals: number): number {
  if (decimals === 0) return value;
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + decimals}`);
}
