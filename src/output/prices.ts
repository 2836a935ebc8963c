// The outputs that show the proof: the prices, and why each late job is late.

import type { ByteBuffer } from "../base/collections/byte_buffer.ts";
import { decimalOf, formatDecimal, numberOf } from "../base/decimal.ts";
import { PriceCurve } from "../jobs/price_curve.ts";
import { slotPrices } from "../solve/slots/slot_prices.ts";
import type { PlaceMap } from "../jobs/calendar/place_map.ts";
import { type Group, machinesOf } from "../machines/machine_calendars.ts";
import { writeRecord } from "./lines.ts";
import { type Jobs, type Results, timeJson, type View } from "./results.ts";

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
  if (solver.timePrices === undefined) return onTimeline(solverPrices(results), results.places);
  const { from, to, price } = solver.timePrices;
  const tick = numberOf(timeline.step);
  price.forEach((each, at) =>
    curve.add(from[at], to[at], Number(Math.min(1e308, each / tick).toPrecision(DIGITS)))
  );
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
  const { length, workingTime } = results.feed.settings;
  const groups = length && workingTime && results.calendars.groups(results.fleet.choices);
  return (row) => {
    if (!table.fits(row)) return "window";
    const hasTime = ({ first }: Group) =>
      canUse(results, row, first) &&
      results.calendars.ticksOf(first).earliestRun(
        table.release[row],
        table.deadline[row],
        table.lengthOf(row),
      );
    return groups?.some(hasTime) === false ? "closed" : "crowded";
  };
}

function canUse({ fleet, table }: Jobs, row: number, machine: number): boolean {
  return fleet.choices[table.choiceOf(row)]?.includes(machine) ?? true;
}

/** A function that gives the least price of any place that a row can use. */
function leastPricesOf(results: Results): (row: number) => number {
  const { table, solver } = results;
  const groups = solver.groupPrices?.() ??
    [{ first: 1, slots: undefined, curve: solverPrices(results) }];
  const leastPrices = groups.map(({ curve }) => curve.leastPrices());
  return (row) =>
    groups.reduce((least, { first, slots }, at) => {
      const [from, to] = [table.release[row], table.deadline[row]].map((slot) =>
        slots?.stepsBefore(slot) ?? slot
      );
      return from < to && canUse(results, row, first)
        ? Math.min(least, leastPrices[at](from, to))
        : least;
    }, Infinity);
}

/** A line of prices. It has a machine only where those differ. */
export interface PriceRow {
  readonly from: number;
  readonly to: number;
  readonly machine?: number;
  readonly price: number;
}

/** In time order. */
export function priceRows(results: Results): PriceRow[] {
  const rowsOf = ({ from, to, price }: PriceCurve) =>
    price.map((price, at) => ({ from: from[at], to: to[at], price }));
  if (!results.solver.groupPrices || !results.timeline) return rowsOf(pricesOf(results));
  return results.solver.groupPrices().flatMap((group) => {
    const rows = rowsOf(onTimeline(group.curve, group.slots));
    return machinesOf([group], rows.length && Infinity).flatMap((machine) =>
      rows.map((row) => ({ ...row, machine }))
    );
  }).sort((a, b) => a.from - b.from);
}

function onTimeline({ from, to, price }: PriceCurve, places: PlaceMap | undefined): PriceCurve {
  const curve = new PriceCurve();
  price.forEach((each, at) => {
    for (const [first, end] of places?.slotsOf(from[at], to[at]) ?? [[from[at], to[at]]]) {
      curve.add(first, end, each);
    }
  });
  return curve;
}

/**
 * What `why` says of each late row: its key, and a function that gives its value as JSON. It needs a
 * solver that judges no job before it has its whole timetable.
 */
export function whyOf(results: Results): [key: string, valueOf: (row: number) => string] {
  let reasonOf: ((row: number) => Reason) | undefined;
  let leastPrice: ((row: number) => number) | undefined;
  function reason(row: number): string {
    reasonOf ??= reasonsOf(results);
    return `"${reasonOf(row)}"`;
  }
  function needs(row: number): string {
    leastPrice ??= leastPricesOf(results);
    return weightText(leastPrice(row));
  }
  return results.feed.settings.length ? ["reason", reason] : ["needs", needs];
}

export function priceLines(results: Results, output: ByteBuffer): View {
  return {
    wantsPrices: true,
    ended() {
      const { timeline, fleet } = results;
      const time = (step: number) => timeJson(timeline, timeline.timeAt(step));
      for (const { from, to, machine, price } of priceRows(results)) {
        const name = machine ? `"machine":${JSON.stringify(fleet.nameOf(machine))},` : "";
        output.writeText(
          `{"from":${time(from)},"to":${time(to)},${name}"price":${weightText(price)}}\n`,
        );
      }
    },
  };
}

export function whyLines(results: Results, output: ByteBuffer): View {
  const [key, valueOf] = whyOf(results);
  return {
    late(row) {
      output.writeText(`{"${key}":${valueOf(row)},"job":`);
      writeRecord(results, row, output);
      output.writeText("}\n");
    },
  };
}

export function weightText(weight: number): string {
  return weight === Infinity ? "null" : formatDecimal(decimalOf(weight));
}
