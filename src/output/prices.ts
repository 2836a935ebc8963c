// The outputs that show the proof: the prices, and why each late job is late.

import type { ByteBuffer } from "../base/collections/byte_buffer.ts";
import { decimalOf, formatDecimal, numberOf } from "../base/decimal.ts";
import { PriceCurve } from "../jobs/price_curve.ts";
import { slotPrices } from "../solve/slots/slot_prices.ts";
import type { Jobs, Results, View } from "./results.ts";

/** A price for a unit of time is written with so many digits. Any prices give a true bound. */
const DIGITS = 6;

/**
 * The prices on the timeline: for a slot, or where jobs have lengths for a unit of the feed's time.
 * It is Infinity where required jobs cannot spare a slot. Known once every job is judged.
 */
export function pricesOf(results: Results): PriceCurve {
  const { solver, timeline } = results;
  const curve = new PriceCurve();
  if (timeline === undefined) return curve;
  const { places } = results;
  const { from, to, price } = solver.timePrices ?? solverPrices(results);
  const tick = numberOf(timeline.step);
  for (let at = 0; at < price.length; at++) {
    const each = solver.timePrices
      ? Number(Math.min(1e308, price[at] / tick).toPrecision(DIGITS))
      : price[at];
    for (const [first, end] of places?.slotsOf(from[at], to[at]) ?? [[from[at], to[at]]]) {
      curve.add(first, end, each);
    }
  }
  return curve;
}

function solverPrices({ table, solver, settings }: Results): PriceCurve {
  return slotPrices(table, solver.timetable(), settings.machines);
}

/** Why a job is late. On the grid, closed slots are no part of its window. */
export type Reason = "window" | "closed" | "crowded";

/** A function that gives the reason for a late row. */
export function reasonsOf(results: Jobs): (row: number) => Reason {
  const { table } = results;
  const ticks = results.feed.settings.length && results.workingTicks();
  return (row) => {
    if (!table.fits(row)) return "window";
    const end = ticks?.earliestEnd(table.release[row], table.deadline[row], table.lengthOf(row));
    return end === Infinity ? "closed" : "crowded";
  };
}

/**
 * What `why` says of each late row: its key, and a function that gives its value as JSON. It needs a
 * solver that judges no job before it has its whole timetable.
 */
export function whyOf(results: Results): [key: string, valueOf: (row: number) => string] {
  const { table } = results;
  let reasonOf: ((row: number) => Reason) | undefined;
  let leastPrice: ((release: number, deadline: number) => number) | undefined;
  function reason(row: number): string {
    reasonOf ??= reasonsOf(results);
    return `"${reasonOf(row)}"`;
  }
  function needs(row: number): string {
    leastPrice ??= solverPrices(results).leastPrices();
    return weightText(
      table.fits(row) ? leastPrice(table.release[row], table.deadline[row]) : Infinity,
    );
  }
  return results.feed.settings.length ? ["reason", reason] : ["needs", needs];
}

export function priceLines(results: Results, output: ByteBuffer): View {
  return {
    wantsPrices: true,
    ended() {
      const { timeline } = results;
      const { from, to, price } = pricesOf(results);
      const time = (step: number) => {
        const text = timeline.format(timeline.timeAt(step));
        return timeline.timestamps ? `"${text}"` : text;
      };
      for (let at = 0; at < price.length; at++) {
        output.writeText(
          `{"from":${time(from[at])},"to":${time(to[at])},"price":${weightText(price[at])}}\n`,
        );
      }
    },
  };
}

export function whyLines(results: Results, output: ByteBuffer): View {
  const { held } = results;
  const [key, valueOf] = whyOf(results);
  return {
    late(row) {
      output.writeText(`{"${key}":${valueOf(row)},"job":`);
      output.reserve(held.roomFor(row));
      output.length = held.copyTo(row, output.view, output.length);
      output.writeText("}\n");
    },
  };
}

export function weightText(weight: number): string {
  return weight === Infinity ? "null" : formatDecimal(decimalOf(weight));
}
