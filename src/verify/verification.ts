// Shows a feed's jobs to the checker, in exact times, as the run reads them.

import { add, compare, type Decimal, decimalOf, formatDecimal, ZERO } from "../base/decimal.ts";
import { stringify } from "../base/text/stringify.ts";
import type { FeedReader } from "../input/feed_reader.ts";
import type { Input } from "../input/read_feed.ts";
import { Puller } from "../input/sources/puller.ts";
import { DEADLINE_DOWN, LENGTH_UP, RELEASE_UP } from "../jobs/figures.ts";
import { Grid } from "../jobs/grid.ts";
import { nanosecondPlaces } from "../jobs/spread.ts";
import { Timebase } from "../jobs/timebase.ts";
import type { Results, View } from "../output/results.ts";
import { Checker } from "./checker.ts";
import { type Claims, keyOf, parse } from "./claims.ts";
import type { Window } from "./feed_job.ts";
import { PriceList } from "./price_list.ts";
import { ScheduleRuns } from "./schedule_runs.ts";

/**
 * What `verify` has found of a schedule that is possible.
 *
 * @example
 * ```ts
 * import type { Verified } from "@punctual/schedule";
 *
 * const isProved = ({ optimal }: Verified) => optimal;
 * ```
 */
export interface Verified {
  /** The valid jobs of the feed. */
  jobs: number;
  /** The lines of the schedule. */
  accepted: number;
  /** The weight of their jobs. */
  acceptedWeight: number | bigint;
  /** What the prices prove that no schedule can pass. Without prices it is `null`. */
  bound: number | bigint | null;
  /** Whether the schedule reaches that bound. */
  optimal: boolean;
}

const decoder = new TextDecoder();

export class Verification implements View {
  readonly #results: Results;
  readonly #schedule: Claims;
  readonly #prices: Claims | undefined;
  #started: { checker: Checker; accepted: number } | undefined;

  private constructor(results: Results, schedule: Claims, prices: Claims | undefined) {
    this.#results = results;
    this.#schedule = schedule;
    this.#prices = prices;
  }

  /** Reads the schedule and any prices, and joins a run that has had no job yet. */
  static async of<Job>(
    intake: FeedReader<Job>,
    schedule: Input,
    prices: Input | undefined,
    signal?: AbortSignal,
  ): Promise<Verification> {
    const { run } = intake;
    const verification = new Verification(
      run,
      await read(schedule, intake, signal),
      prices && await read(prices, intake, signal),
    );
    intake.serializes = true;
    run.show(verification);
    return verification;
  }

  accepted(row: number): void {
    const { table, held } = this.#results;
    this.#start().checker.see({
      ...this.#windowOf(row),
      key: keyOf(parse(decoder.decode(held.bytesOf(row)))),
      weight: decimalOf(table.weight[row]),
    });
  }

  /** Once the feed has ended. `figure` converts each exact weight. Throws `FeedError`. */
  verdict<Figure>(
    figure: (weight: Decimal) => Figure,
  ): Omit<Verified, "acceptedWeight" | "bound"> & { acceptedWeight: Figure; bound: Figure | null } {
    const { checker, accepted } = this.#start();
    const bound = checker.finish(this.#results.settings.machines);
    const { jobs, acceptedWeight } = checker;
    return {
      jobs,
      accepted,
      acceptedWeight: figure(acceptedWeight),
      bound: bound ? figure(bound) : null,
      optimal: bound !== undefined && compare(bound, acceptedWeight) === 0,
    };
  }

  get line(): string {
    const members = Object.entries(this.verdict(formatDecimal)).map(([key, value]) =>
      `"${key}":${value}`
    );
    return `{${members}}\n`;
  }

  /** The times of the schedule can be read only once the feed has shown what its own count. */
  #start(): { checker: Checker; accepted: number } {
    if (this.#started) return this.#started;
    const { settings, timeline = new Timebase(settings, false, undefined) } = this.#results;
    const isOnGrid = timeline instanceof Grid && !settings.continuous;
    const schedule = new ScheduleRuns(this.#schedule, timeline, isOnGrid);
    const prices = this.#prices && new PriceList(this.#prices, timeline, isOnGrid);
    this.#started = { checker: new Checker(schedule, prices), accepted: schedule.size };
    return this.#started;
  }

  /** A time that is known only as rounded against the job is moved a tick in its favour. */
  #windowOf(row: number): Window {
    const { table, timeline, settings } = this.#results;
    const isSpreadRoughly = table.optional.stamp !== undefined &&
      (timeline as Timebase).tickPlaces < nanosecondPlaces(settings, timeline.timestamps);
    const rounding = (table.optional.rounding?.[row] ?? 0) |
      (isSpreadRoughly ? RELEASE_UP | DEADLINE_DOWN : 0);
    const tickFor = (bit: number) => rounding & bit ? 1 : 0;
    const exact = table.windows.get(row);
    return {
      release: settings.continuous || exact?.length
        ? add(timeline.origin, exact!.release)
        : timeline.timeAt(table.release[row] - tickFor(RELEASE_UP)),
      deadline: exact
        ? add(timeline.origin, exact.deadline)
        : timeline.timeAt(table.deadline[row] + tickFor(DEADLINE_DOWN)),
      length: exact?.length ?? timeline.after(ZERO, table.lengthOf(row) - tickFor(LENGTH_UP)),
    };
  }
}

async function read<Job>(
  { name, source }: Input,
  intake: FeedReader<Job>,
  signal: AbortSignal | undefined,
): Promise<Claims> {
  const decoder = new TextDecoder();
  const lines = [""];
  const puller = new Puller(source, intake.settings, signal);
  try {
    for (let piece = await puller.next(); piece !== undefined; piece = await puller.next()) {
      const text = piece instanceof Uint8Array
        ? decoder.decode(piece, { stream: true })
        : piece.map((line) => `${stringify(line)}\n`).join("");
      const [rest, ...more] = text.split("\n");
      lines[lines.length - 1] += rest;
      for (const line of more) lines.push(line);
    }
  } catch (error) {
    const reason = intake.reporter.explain(error, { source: name, line: lines.length });
    await puller.stop(reason);
    throw reason;
  }
  return { name: name!, lines };
}
