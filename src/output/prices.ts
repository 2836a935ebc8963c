// The outputs that show the proof: the prices, and why each late job is late.

import type { ByteBuffer } from "../base/collections/byte_buffer.ts";
import { decimalOf, formatDecimal, numberOf } from "../base/decimal.ts";
import { PriceCurve } from "../jobs/price_curve.ts";
import { slotPrices } from "../solve/slots/slot_prices.ts";
import type { Results, View } from "./results.ts";

/** A price for a unit of time is written with so many digits. Any prices give a true bound. */
const DIGITS = 6;

/** For a slot, or where jobs have lengths for a unit of the feed's time. Known once every job is judged. */
export function pricesOf({ solver, table, settings, timeline }: Results): PriceCurve {
  const curve = new PriceCurve();
  if (timeline === undefined) return curve;
  if (solver.timePrices === undefined) {
    return slotPrices(table, solver.timetable(), settings.machines);
  }
  const { from, to, price } = solver.timePrices;
  const tick = numberOf(timeline.step);
  for (let at = 0; at < price.length; at++) {
    curve.add(from[at], to[at], Number(Math.min(1e308, price[at] / tick).toPrecision(DIGITS)));
  }
  return curve;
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

/** It needs a solver that judges no job before it has its whole timetable. */
export function whyLines(results: Results, output: ByteBuffer): View {
  const { table, held } = results;
  let leastPrice: ((release: number, deadline: number) => number) | undefined;
  return {
    late(row) {
      leastPrice ??= pricesOf(results).leastPrices();
      const needs = table.fits(row)
        ? weightText(leastPrice(table.release[row], table.deadline[row]))
        : null;
      output.writeText(`{"needs":${needs},"job":`);
      output.reserve(held.roomFor(row));
      output.length = held.copyTo(row, output.view, output.length);
      output.writeText("}\n");
    },
  };
}

function weightText(weight: number): string {
  return formatDecimal(decimalOf(weight));
}
