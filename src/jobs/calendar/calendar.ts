// How many machines work at each moment. All that is known of weeks and zones ends here.

import { countWhile } from "../../base/collections/columns.ts";
import {
  compare,
  type Decimal,
  formatDecimal,
  greater,
  lesser,
  subtract,
} from "../../base/decimal.ts";
import type { Timeline } from "../timeline.ts";
import { DAY, FIRST_MONDAY, WEEK } from "../../time/clock.ts";
import type { WorkingTime } from "./working_time.ts";

/** Weekly hours are kept in the years 0000 to 9999, which are those that a timestamp can name. */
const FIRST_SECOND = -62167219200;
const LAST_SECOND = 253402300800;

/** A stretch of time with one number of machines. */
export interface Span<Time = Decimal> {
  readonly from: Time;
  readonly to: Time;
  readonly machines: number;
}

/** Its times are in the feed's own unit. It leaves out the rows for single machines. */
export class Calendar {
  /** The most machines at any time. */
  readonly most: number;
  /** Where rows begin and end, in time order. */
  readonly rowEdges: Decimal[];
  /** After this, weekly hours are not kept. Undefined if there are none. */
  readonly end: Decimal | undefined;
  readonly #timeline: Timeline;
  readonly #hours: Span<number>[];
  /** Those parts of the rows that count, in time order. */
  readonly #rows: Span[];
  readonly #usual: number;

  constructor(workingTime: WorkingTime, timeline: Timeline, machines: number) {
    const { hours, rows } = workingTime;
    this.#timeline = timeline;
    this.#hours = hours.map((span) => ({ ...span, machines: span.machines ?? machines }));
    this.#usual = hours.length > 0 ? 0 : machines;
    this.#rows = overlaid(
      rows.filter(({ only }) => only === undefined).map((row) => ({
        from: timeline.own(row.from),
        to: timeline.own(row.to),
        machines: row.machines ?? machines,
      })),
    );
    this.most = [...this.#hours, ...this.#rows]
      .reduce((most, span) => Math.max(most, span.machines), this.#usual);
    this.rowEdges = this.#rows.flatMap(({ from, to }) => [from, to]);
    this.end = hours.length > 0 ? timeline.ofSeconds(LAST_SECOND) : undefined;
  }

  /** The spans that cover the time from `from` up to `to`, in order. Neighbours differ in their machines. */
  spans(from: Decimal, to: Decimal): Span[] {
    const layers: Span[] = [];
    let time = from;
    // The hours are worked out only between the rows, since one row may cover thousands of years.
    for (const row of [...this.#rowsIn(from, to), { from: to, to, machines: 0 }]) {
      const between = [{ from, to, machines: this.#usual }, ...this.#hoursNear(time, row.from)];
      for (const span of between) layers.push(clipped(span, time, row.from));
      layers.push(clipped(row, from, to));
      time = row.to;
    }
    return overlaid(layers);
  }

  /** The same text for two stretches only if their spans are the same, counted from `from`. */
  patternOf(from: Decimal, to: Decimal): string {
    const { zone } = this.#timeline;
    const since = (time: Decimal) => formatDecimal(subtract(time, from));
    const first = this.#timeline.secondsAt(from);
    const last = this.#timeline.secondsAt(to);
    const parts = [since(to), since(this.#timeline.ofSeconds(first - first % WEEK))];
    if (first < FIRST_SECOND + WEEK || last > LAST_SECOND - WEEK) parts.push(`at ${first}`);
    for (const row of this.#rowsIn(from, to)) {
      const span = clipped(row, from, to);
      parts.push(`${since(span.from)} to ${since(span.to)}: ${span.machines}`);
    }
    let offset = NaN;
    for (let time = first - WEEK; zone && time < last + WEEK; time = zone.periodAt(time).to) {
      if (zone.offsetAt(time) === offset) continue;
      offset = zone.offsetAt(time);
      parts.push(`${time - first}: ${offset}`);
    }
    return parts.join();
  }

  #hoursNear(from: Decimal, to: Decimal): Span[] {
    if (this.#hours.length === 0) return [];
    const timeline = this.#timeline;
    const timeAt = (clock: number) => timeline.ofSeconds(timeline.zone?.instantOf(clock) ?? clock);
    // A shift may reach a day into the next week, and a clock may be a day off.
    const first = Math.max(FIRST_SECOND, timeline.secondsAt(from)) - 2 * DAY;
    const last = Math.min(LAST_SECOND, timeline.secondsAt(to) + DAY);
    const firstMonday = FIRST_MONDAY + WEEK * Math.floor((first - FIRST_MONDAY) / WEEK);
    const spans = [];
    for (const { from: opens, to: closes, machines } of this.#hours) {
      for (let monday = firstMonday; monday + opens < last; monday += WEEK) {
        spans.push({ from: timeAt(monday + opens), to: timeAt(monday + closes), machines });
      }
    }
    return spans;
  }

  #rowsIn(from: Decimal, to: Decimal): Span[] {
    const rows = this.#rows;
    return rows.slice(
      countWhile(rows, (row) => compare(row.to, from) <= 0),
      countWhile(rows, (row) => compare(row.from, to) < 0),
    );
  }
}

function clipped(span: Span, from: Decimal, to: Decimal): Span {
  return { from: greater(span.from, from), to: lesser(span.to, to), machines: span.machines };
}

/** What shows of some spans if each is laid over those before it, in time order. */
function overlaid(spans: Span[]): Span[] {
  const layers = spans.filter(({ from, to }) => compare(from, to) < 0);
  const edges = layers.flatMap(({ from, to }) => [from, to]).sort(compare)
    .filter((edge, at, sorted) => at === 0 || compare(sorted[at - 1], edge) < 0);
  const indexOf = (time: Decimal) => countWhile(edges, (edge) => compare(edge, time) < 0);
  const counts = new Float64Array(edges.length).fill(NaN);
  for (const { from, to, machines } of layers) counts.fill(machines, indexOf(from), indexOf(to));
  const shown: Span[] = [];
  for (const [at, machines] of counts.entries()) {
    if (Number.isNaN(machines)) continue;
    const from = machines === counts[at - 1] ? shown.pop()!.from : edges[at];
    shown.push({ from, to: edges[at + 1], machines });
  }
  return shown;
}
