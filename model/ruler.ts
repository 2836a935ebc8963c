// Chooses the tick in which times are counted when jobs have lengths, and keeps them in range.

import { compare, type Decimal, placesOf, quotient, subtract, ZERO } from "../core/decimal.ts";
import { outOfRange } from "./fault.ts";
import { Grid } from "./grid.ts";
import type { Settings } from "./settings.ts";

/**
 * A release and a length each stay below this many ticks, so that their sum is exact in a double.
 */
const MAX_REACH = 2 ** 52;

/**
 * A grid whose ruler measures a job's times exactly: `grid` itself, or one with a finer tick. The
 * reach is the most ticks in any length so far, or between a release and the origin. Throws `Fault`
 * if that would grow out of range.
 */
export function ruled(
  settings: Settings,
  grid: Grid,
  reach: number,
  job: { release: Decimal; deadline: Decimal; length: Decimal },
): { grid: Grid; reach: number } {
  const release = compare(job.release, grid.opening) < 0 ? grid.opening : job.release;
  const { origin, places: before } = grid.ruler ??
    { origin: release, places: firstPlaces(settings, grid) };
  // Timestamps are cut to the nanosecond.
  const finest = Math.max(before, ...[job.release, job.deadline, job.length].map(placesOf));
  const places = grid.timestamps ? Math.min(9, finest) : finest;
  if (places !== grid.ruler?.places) grid = new Grid(settings, grid.timestamps, { origin, places });

  const ticks = [subtract(release, origin), job.length].map((time) =>
    Math.abs(Number(quotient(time, grid.slot)))
  );
  reach = Math.max(reach && reach * Number(`1e${places - before}`), ...ticks);
  if (reach >= MAX_REACH) throw outOfRange();
  return { grid, reach };
}

/**
 * The places that the options need. A tick is at most a second, or else one of the feed's units.
 */
function firstPlaces(settings: Settings, { timestamps, opening, horizon = ZERO }: Grid): number {
  return Math.max(
    timestamps ? 0 : -(settings.unitPlaces ?? 0),
    placesOf(opening),
    placesOf(horizon),
  );
}
