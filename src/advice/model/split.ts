// Finds out whether the requests of a log all wait in one place. Behind one queue, or on a shared processor,
// nobody is spared: a request that comes while others are held up is held up too.

import { NONE } from "../../base/collections/columns.ts";
import { numberOf, times } from "../../base/decimal.ts";
import { kindFieldOf } from "../../base/kinds.ts";
import { expressionOf } from "../../base/routes.ts";
import { percent } from "../../base/text/numbers.ts";
import { show } from "../../base/text/escape.ts";
import { quantileOf } from "../../trace/in_flight.ts";
import type { RequestLog } from "../log/request_log.ts";
import { secondsOf } from "../tally.ts";

/** Only a kind with this share of the requests is asked. */
const LARGE_KIND = 0.04;
/** A request is held up if it is late, and takes so many times as long as most of its kind. */
const HELD_UP = 4;
/** A request comes into a jam if so many in a row were held up, and it came within this share of the last one's time. */
const WITNESSES = 4;
const JUST_BEFORE = 0.5;
/** In its jams, so many times as large a share of a kind is held up as outside them. */
const CROWDED = 2.5;
/** So many of a kind in a row are spared if on average they take no more than so many times the usual. */
const RUN = 6;
const SPARED = 1.5;
/** Two kinds wait apart if this share of the runs of one are spared, and at least so many. */
const SPARED_RUNS = 0.08;
const FEWEST_RUNS = 3;
/** There is a fast path if this share of the requests in a jam take under this share of their limit, and the usual time. */
const FAST_SHARE = 0.2;
const FAST = 0.1;
/** Instances differ if one has so many times the traffic of another, or its late share. If the replay has failed, less will do. */
const UNEQUAL = { alone: { traffic: 2.5, late: 12 }, inMismatch: { traffic: 1.5, late: 3 } };
const OVERLOADED = 0.1;
const MOST_INSTANCES = 8;

/** Why one model does not fit, and a `where` test for each part that could be advised on alone. */
export interface Split {
  readonly reason: string;
  readonly parts: string[];
}

export function splitOf(
  log: RequestLog,
  served: Int32Array,
  isMismatched: boolean,
): Split | undefined {
  const rows = served.filter((row) => log.failureOf(row) === undefined);
  const jams = new Jams(log, rows);
  return unequalInstances(log, rows, isMismatched) ?? fastPath(log, jams) ??
    separateKinds(log, jams);
}

class Jams {
  /** The large kinds, each with its rows in order of arrival. */
  readonly kinds = new Map<number, number[]>();
  readonly #log: RequestLog;
  readonly #rows: Int32Array;
  /** By kind: the median time of those that were on time, but no less than the log can show. */
  readonly #usual = new Map<number, number>();
  readonly #heldUp: Uint8Array;

  constructor(log: RequestLog, rows: Int32Array) {
    this.#log = log;
    this.#rows = rows;
    for (const row of rows) {
      const kind = log.table.kindOf(row);
      if (!this.kinds.has(kind)) this.kinds.set(kind, []);
      this.kinds.get(kind)!.push(row);
    }
    const least = rows.reduce((least, row) => Math.min(least, this.timeOf(row) || least), Infinity);
    for (const [kind, own] of this.kinds) {
      const calm = Float64Array.from(
        own.filter((row) => this.timeOf(row) <= this.limitOf(row)),
        (row) => this.timeOf(row),
      );
      if (own.length < LARGE_KIND * rows.length || calm.length === 0) this.kinds.delete(kind);
      else this.#usual.set(kind, Math.max(least, quantileOf(calm.sort(), 0.5)));
    }
    this.#heldUp = new Uint8Array(log.table.size);
    for (const row of rows) {
      this.#heldUp[row] = Number(
        this.timeOf(row) > Math.max(this.limitOf(row), HELD_UP * this.usualOf(row)),
      );
    }
  }

  /** A limiter's own queue spares whom it likes, so its waiting is left out. */
  timeOf(row: number): number {
    const { latency, table, trace } = this.#log;
    return latency[row] - (trace.settings.isLimiterLog ? table.optional.waited![row] : 0);
  }

  limitOf(row: number): number {
    return this.#log.table.deadline[row] - this.#log.table.release[row];
  }

  usualOf(row: number): number {
    return this.#usual.get(this.#log.table.kindOf(row)) ?? Infinity;
  }

  /** The rows of any kind that came into a jam of this kind, on their own instance. */
  inJamOf(kind: number): number[] {
    const { table, instances } = this.#log;
    const jams = Array.from(
      { length: instances.count },
      () => ({ witnesses: 0, until: -Infinity }),
    );
    const found = [];
    for (const row of this.#rows) {
      const jam = jams[Math.max(0, instances.ofRow[row])];
      if (jam.witnesses >= WITNESSES && table.release[row] <= jam.until) found.push(row);
      // One that is quick may have taken a fast path, so it does not end a jam.
      if (table.kindOf(row) !== kind || this.timeOf(row) <= FAST * this.limitOf(row)) continue;
      jam.witnesses = this.#heldUp[row] ? jam.witnesses + 1 : 0;
      jam.until = table.release[row] + JUST_BEFORE * this.timeOf(row);
    }
    return found;
  }

  /** Whether the share of a kind that is held up is far greater in its jams than outside them. Long tails are not so. */
  isCrowded(kind: number, inJam: number[]): boolean {
    const own = this.kinds.get(kind)!;
    const count = (rows: number[]) => rows.reduce((sum, row) => sum + this.#heldUp[row], 0);
    const outside = (count(own) - count(inJam)) / (own.length - inJam.length);
    return inJam.length >= RUN * FEWEST_RUNS && count(inJam) / inJam.length > CROWDED * outside;
  }
}

function fastPath(log: RequestLog, jams: Jams): Split | undefined {
  const { table, trace } = log;
  for (const kind of jams.kinds.keys()) {
    const inJam = jams.inJamOf(kind).filter((row) => table.kindOf(row) === kind);
    const fast = inJam.filter((row) =>
      jams.timeOf(row) <= Math.min(FAST * jams.limitOf(row), jams.usualOf(row))
    );
    if (fast.length < FAST_SHARE * inJam.length || !jams.isCrowded(kind, inJam)) continue;
    const spared = inJam.filter((row) => jams.timeOf(row) <= FAST * jams.limitOf(row));
    const most = 2 * quantileOf(Float64Array.from(spared, (row) => jams.timeOf(row)).sort(), 0.9);
    const { field, amount } = trace.settings.length!;
    const inUnit = numberOf(times(trace.timeline.step, Math.ceil(most))) /
      (amount ? numberOf(trace.timeline.own(amount)) : 1);
    const bound = amount || !trace.timeline.timestamps
      ? Number(inUnit.toPrecision(2))
      : `${Math.ceil(1000 * secondsOf(most, trace))}ms`;
    return {
      reason: `${
        percent(spared.length / inJam.length)
      } of the requests stayed quick while others of their kind were held up, so those take a fast path, such as a cache, and do not wait in the same place`,
      parts: typeof field === "string" && !field.includes("..") ? [`${field}>${bound}`] : [],
    };
  }
}

function separateKinds(log: RequestLog, jams: Jams): Split | undefined {
  const { table, routing } = log;
  const apart: [spared: number, held: number][] = [];
  for (const held of jams.kinds.keys()) {
    const inJam = jams.inJamOf(held);
    const ofKind = (kind: number) => inJam.filter((row) => table.kindOf(row) === kind);
    if (!jams.isCrowded(held, ofKind(held))) continue;
    for (const kind of jams.kinds.keys()) {
      if (kind !== held && isSpared(jams, ofKind(kind))) apart.push([kind, held]);
    }
  }
  if (apart.length === 0) return undefined;
  const pools: number[][] = [];
  for (const kind of jams.kinds.keys()) {
    const isApart = (other: number) =>
      apart.some((pair) => pair.includes(kind) && pair.includes(other));
    const pool = pools.find((kinds) => !kinds.some(isApart));
    if (pool) pool.push(kind);
    else pools.push([kind]);
  }
  const [spared, held] = apart[0].map((kind) => show(routing.kinds[kind]));
  return {
    reason:
      `requests for ${spared} stayed quick while those for ${held} were held up, so they do not all wait in one place`,
    parts: pools.flatMap((kinds) => testFor(log, kinds.map((kind) => routing.kinds[kind]))),
  };
}

function isSpared(jams: Jams, rows: number[]): boolean {
  const runs = Math.floor(rows.length / RUN);
  const slowdownOf = (row: number) =>
    Math.log(Math.max(1 / SPARED, jams.timeOf(row) / jams.usualOf(row)));
  let spared = 0;
  for (let run = 0; run < runs; run++) {
    const sum = rows.slice(run * RUN, (run + 1) * RUN).reduce(
      (sum, row) => sum + slowdownOf(row),
      0,
    );
    if (sum / RUN <= Math.log(SPARED)) spared++;
  }
  return spared >= Math.max(FEWEST_RUNS, SPARED_RUNS * runs);
}

/** A test of the field that the kinds were read from. A URL may come after a method or a host, and before a query. */
function testFor({ trace: { settings, stats } }: RequestLog, kinds: string[]): string[] {
  const { field } = settings.by!;
  if (typeof field !== "string") return [];
  const isUrl = kindFieldOf(settings.options.by)?.isUrl ?? false;
  const any = (patterns: string[]) =>
    patterns.length === 1 ? patterns[0] : `(${patterns.join("|")})`;
  if (!isUrl) {
    return [
      kinds.length === 1
        ? `${field}=${kinds[0]}`
        : `${field}~^${any(kinds.map((kind) => kind.replace(/[^\w/: -]/g, "\\$&")))}$`,
    ];
  }
  const start = stats.kinds.slice(0, 100).every((url) => url.startsWith("/"))
    ? "^"
    : "(^| |//[^/]+)";
  return [`${field}~${start}${any(kinds.map((kind) => expressionOf(kind, true)))}([? ]|$)`];
}

function unequalInstances(
  log: RequestLog,
  rows: Int32Array,
  isMismatched: boolean,
): Split | undefined {
  const { table, instances, trace: { settings, stats } } = log;
  if (instances.count < 2 || instances.count > MOST_INSTANCES) return undefined;
  const tallies = Array.from(
    { length: instances.count },
    () => ({ all: 0, late: 0, first: NaN, last: NaN, names: new Set<number>() }),
  );
  for (const row of rows.filter((row) => instances.ofRow[row] !== NONE)) {
    const tally = tallies[instances.ofRow[row]];
    if (tally.all === 0) tally.first = table.release[row];
    tally.last = table.release[row];
    tally.all++;
    tally.late += Number(!log.wasOnTime(row));
    tally.names.add(table.optional.instance![row]);
  }
  const large = tallies.filter(({ all }) => all >= LARGE_KIND * rows.length);
  const shares = large.map(({ all, late }) => late / all);
  const rates = large.map(({ all, first, last }) => all / (last - first));
  const [best, worst] = [Math.min(...shares), Math.max(...shares)];
  const traffic = Math.max(...rates) / Math.min(...rates);
  const most = UNEQUAL[isMismatched ? "inMismatch" : "alone"];
  if (worst < OVERLOADED || (worst < best * most.late && !(traffic >= most.traffic))) {
    return undefined;
  }
  const sign = traffic >= most.traffic
    ? `one instance had ${traffic.toFixed(1)} times the traffic of another`
    : `one instance had ${percent(worst)} of its requests late and another ${percent(best)}`;
  const names = tallies.flatMap(({ names }) =>
    [...names].flatMap((hash) => stats.instanceNames.get(hash) ?? [])
  );
  const field = settings.outcome!.instance;
  return {
    reason: `${sign}, so the instances are not alike, as the model needs them to be`,
    parts: typeof field === "string" ? names.map((name) => `${field}=${name}`) : [],
  };
}
