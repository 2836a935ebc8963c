/**
 * Schedules feeds: bytes, text or job objects that are read once, and of which only the accepted
 * jobs are held.
 *
 * ```ts
 * import { scheduleFeed } from "@punctual/schedule/stream";
 *
 * const feed = new Response('{"deadline":1,"weight":3}\n{"deadline":1,"weight":7}\n').body!;
 * for await (const { start, job } of scheduleFeed(feed)) console.log(start, job);
 * ```
 *
 * @module
 */

import type { Advice } from "./src/advice/page/summary.ts";
import type { AdviceOptions } from "./src/advice/settings.ts";
import { ByteBuffer } from "./src/base/collections/byte_buffer.ts";
import { toNumeric } from "./src/base/decimal.ts";
import { checked, checkTypes } from "./src/base/errors/bad_option.ts";
import { reportingTo } from "./src/input/reporter.ts";
import { bytesOf } from "./src/input/sources/read_source.ts";
import { cancelSource, openSource, type Source } from "./src/base/source.ts";
import type { FeedOptions, MachineList, NamingOptions } from "./src/options/types.ts";
import { checkEmit, type Emit, viewMakerFor } from "./src/output/emit.ts";
import { NO_SCREEN, type ViewMaker } from "./src/output/results.ts";
import {
  type Capacity,
  type Comparison,
  type DeadlineAt,
  type MachineIn,
  type Slot,
  type Summary,
  summaryOf,
  type TimeOf,
} from "./src/run/answers.ts";
import { startRun } from "./src/run/library.ts";
import { pump } from "./src/run/pipeline.ts";
import { ResultIterator } from "./src/run/result_iterator.ts";
import type { Mode } from "./src/options/table.ts";
import type { Run } from "./src/run/run.ts";
import { SlotBuffer } from "./src/run/slot_buffer.ts";
import { Verification, type Verified } from "./src/verify/verification.ts";

export { FeedError } from "./src/base/errors/feed_error.ts";
export type { Field, Length, Time } from "./src/base/fields.ts";
export type {
  CalendarRow,
  FeedOptions,
  MachineList,
  NamingOptions,
  ScheduleOptions,
  Where,
} from "./src/options/types.ts";
export type { Policy } from "./src/queues/policies.ts";
export type { Source } from "./src/base/source.ts";
export type {
  Capacity,
  Comparison,
  DeadlineAt,
  MachineIn,
  Slot,
  Summary,
  TimeOf,
} from "./src/run/answers.ts";
export type { Emit } from "./src/output/emit.ts";
export type { Verified } from "./src/verify/verification.ts";
export type { Advice } from "./src/advice/page/summary.ts";
export type { AdviceOptions } from "./src/advice/settings.ts";

/**
 * A feed being scheduled. Iterate it once for the timetable. Nothing is read until then, or until
 * the summary is asked for.
 *
 * @example
 * ```ts
 * import { type FeedRun, scheduleFeed } from "@punctual/schedule";
 * import assert from "node:assert/strict";
 *
 * const run: FeedRun<unknown> = scheduleFeed(['{"deadline":1,"weight":7}']);
 * assert.equal((await run.summary).acceptedWeight, 7);
 * ```
 */
export interface FeedRun<Job, When = number | bigint | string, Machine = number>
  extends AsyncIterable<Slot<Job, When, Machine>> {
  /** The totals, once the feed has been read. Rejects if the run fails or is stopped first. */
  readonly summary: Promise<Summary>;
}

/**
 * Finds the optimal timetable for a feed. The source is pulled with backpressure, and is cancelled
 * on `break`, on abort and on error.
 *
 * @example
 * ```ts
 * import { scheduleFeed } from "@punctual/schedule";
 * import assert from "node:assert/strict";
 *
 * const lines = ['{"id":"a","deadline":1,"weight":3}', '{"id":"b","deadline":1,"weight":7}'];
 * const late: string[] = [];
 * const run = scheduleFeed<{ id: string }>(lines, { onLate: (job) => late.push(job.id) });
 * for await (const { start, job } of run) assert.deepEqual([start, job.id], [0, "b"]);
 * assert.deepEqual(late, ["a"]);
 * assert.equal((await run.summary).lateWeight, 3);
 * ```
 *
 * @throws {FeedError} While iterating, on bad data.
 * @throws {RangeError | TypeError} At once, on a bad option.
 */
export function scheduleFeed<Job = Record<string, unknown>>(
  source: Source<never>,
  options: FeedOptions<Job, MachineList> & NamingOptions<Job>,
): FeedRun<Job, number | bigint | string, string>;
/** The same for job objects, whose type it keeps. */
export function scheduleFeed<Job>(
  source: Source<Job>,
  options: FeedOptions<Job, MachineList> & NamingOptions<Job>,
): FeedRun<Job, number | bigint | string, string>;
/** The same where the machines have numbers. */
export function scheduleFeed<Job = Record<string, unknown>>(
  source: Source<never>,
  options?: FeedOptions<Job>,
): FeedRun<Job>;
/** The same for job objects, whose type it keeps, and gives to the times. */
export function scheduleFeed<Job, Key extends string = "deadline">(
  source: Source<Job>,
  options?: FeedOptions<Job> & DeadlineAt<Key>,
): FeedRun<Job, TimeOf<Job, Key>>;
/** The same where the types do not show what kind of times the jobs have. */
export function scheduleFeed<Job>(source: Source<Job>, options?: FeedOptions<Job>): FeedRun<Job>;
export function scheduleFeed<Job>(
  source: Source<Job>,
  options: FeedOptions<Job, unknown> = {},
): FeedRun<Job, unknown, unknown> {
  const slots = iterateSlots(source, options);
  let isIterated = false;
  return {
    get summary() {
      return slots.summary(() => isIterated);
    },
    [Symbol.asyncIterator]() {
      if (isIterated) throw new TypeError("a run can be iterated only once");
      isIterated = true;
      return slots;
    },
  };
}

function iterateSlots<Job>(
  source: Source<Job>,
  options: FeedOptions<Job, unknown>,
): ResultIterator<Slot<Job>> {
  let slots: SlotBuffer<Job> | undefined;
  const intake = startRun(options, {}, (run) => {
    slots = new SlotBuffer(run);
  });
  return new ResultIterator(intake, openSource(source), options.signal, () => slots?.take() ?? []);
}

/**
 * {@linkcode scheduleFeed} for Web Streams: a feed goes in and the timetable comes out.
 *
 * @example
 * ```ts
 * import { ScheduleStream } from "@punctual/schedule";
 * import assert from "node:assert/strict";
 *
 * const stream = new ScheduleStream({ machines: 2 });
 * const feed = new Response('{"deadline":1,"weight":3}\n{"deadline":1,"weight":7}\n').body!;
 * const slots = await Array.fromAsync(feed.pipeThrough(stream));
 * assert.deepEqual(slots.map((slot) => slot.machine), [1, 2]);
 * assert.equal((await stream.summary).late, 0);
 * ```
 */
export class ScheduleStream<
  Job = Record<string, unknown>,
  Machines extends number | MachineList = number,
> {
  /** Takes byte chunks, text or job objects. */
  readonly writable: WritableStream<Job | Uint8Array | string>;
  /** Gives the timetable. */
  readonly readable: ReadableStream<Slot<Job, number | bigint | string, MachineIn<Machines>>>;
  readonly #slots: ResultIterator<Slot<Job>>;

  /** Throws a `RangeError` or a `TypeError` on a bad option. */
  constructor(options: FeedOptions<Job, Machines> = {}) {
    const { writable, readable } = new TransformStream<Job | Uint8Array | string>({
      // A write resolves before its chunk is read, and then the writer may fill the buffer again.
      transform: (chunk, controller) => controller.enqueue(bytesOf(chunk)?.slice() ?? chunk),
    });
    const slots = iterateSlots<Job>(readable, options);
    this.#slots = slots;
    this.writable = writable;
    this.readable = new ReadableStream({
      async pull(controller) {
        const next = await slots.next();
        if (next.done) controller.close();
        else controller.enqueue(next.value as Slot<Job, number, MachineIn<Machines>>);
      },
      cancel: (reason) => slots.stop(reason),
    });
  }

  /** The totals, once the feed has been read. */
  get summary(): Promise<Summary> {
    return this.#slots.summary(() => this.readable.locked);
  }
}

/**
 * The options of {@linkcode scheduleNdjson}.
 *
 * @example
 * ```ts
 * import type { NdjsonOptions } from "@punctual/schedule";
 *
 * const options: NdjsonOptions = { emit: "late", machines: 4 };
 * ```
 */
export interface NdjsonOptions<Job = unknown, Machines = number>
  extends FeedOptions<Job, Machines> {
  /** What to print. @default {"schedule"} */
  emit?: Emit | undefined;
  /**
   * Print the totals of the best timetable and of each policy. `emit` is then `"summary"` or `"table"`.
   * @default {false}
   */
  compare?: boolean | undefined;
  /** Print CSV, in the style of the input's table if it is one. @default {false} */
  csv?: boolean | undefined;
}

/**
 * Yields what the command prints, in blocks of whole lines that are the caller's to keep. Records
 * are copied and never parsed into objects, so this is the fastest way through the library.
 *
 * @example
 * ```ts
 * import { scheduleNdjson } from "@punctual/schedule";
 * import assert from "node:assert/strict";
 *
 * const lines = ['{"deadline":1,"weight":3}', '{"deadline":1,"weight":7.10}'];
 * const blocks = await Array.fromAsync(scheduleNdjson(lines, { emit: "accepted" }));
 * assert.equal(await new Blob(blocks).text(), '{"deadline":1,"weight":7.10}\n');
 * ```
 *
 * @throws {FeedError} While iterating, on bad data.
 * @throws {RangeError | TypeError} At once, on a bad option.
 */
export function scheduleNdjson<Job = Record<string, unknown>>(
  source: Source<never>,
  options?: NdjsonOptions<Job, number | MachineList>,
): AsyncIterableIterator<Uint8Array<ArrayBuffer>>;
/** The same for job objects, whose type it keeps. */
export function scheduleNdjson<Job>(
  source: Source<Job>,
  options?: NdjsonOptions<Job, number | MachineList>,
): AsyncIterableIterator<Uint8Array<ArrayBuffer>>;
export function scheduleNdjson<Job>(
  source: Source<Job>,
  options: NdjsonOptions<Job, number | MachineList> = {},
): AsyncIterableIterator<Uint8Array<ArrayBuffer>> {
  const { emit: wanted, compare = false, csv = false, ...rest } = options;
  checked(() => checkTypes({ compare, csv }, { compare: "boolean", csv: "boolean" }));
  const output = new ByteBuffer();
  let makeView: ViewMaker;
  const mode = {
    compare,
    prices: wanted === "prices",
    why: wanted === "why",
    changes: wanted === "changes",
  };
  const printsRecords = !compare && wanted !== "summary" && wanted !== "prices";
  const show = (run: Run) => run.show(makeView(run, output, NO_SCREEN));
  const intake = startRun(rest, mode, show, printsRecords);
  const isLoaded = viewMakerFor(checked(() => checkEmit(wanted, mode, csv)), compare, csv).then(
    (maker) => {
      makeView = maker;
    },
  );
  const take = () => output.length > 0 ? [output.take().slice()] : [];
  return new ResultIterator(intake, openSource(source), options.signal, take, isLoaded);
}

/**
 * How many machines to try, beside the options of the problem.
 *
 * @example
 * ```ts
 * import type { CapacityOptions } from "@punctual/schedule";
 *
 * const options: CapacityOptions = { upTo: 8, weight: "bytes" };
 * ```
 */
export interface CapacityOptions<Job = unknown> extends
  Omit<
    FeedOptions<Job>,
    | "machines"
    | "horizon"
    | "continuous"
    | "required"
    | "on"
    | "from"
    | "changeCost"
    | "finishLate"
  > {
  /** The most machines. */
  upTo: number;
}

/**
 * The optimum of a feed for each number of machines from 1 to `upTo`, from one pass.
 *
 * @example
 * ```ts
 * import { capacityFeed } from "@punctual/schedule";
 * import assert from "node:assert/strict";
 *
 * const lines = ['{"deadline":1,"weight":3}', '{"deadline":1,"weight":7}'];
 * const curve = await capacityFeed(lines, { upTo: 2 });
 * assert.deepEqual(curve.map((point) => point.acceptedWeight), [7, 10]);
 * ```
 */
export function capacityFeed<Job = Record<string, unknown>>(
  source: Source<never>,
  options: CapacityOptions<Job>,
): Promise<Capacity[]>;
/** The same for job objects, whose type it keeps. */
export function capacityFeed<Job>(
  source: Source<Job>,
  options: CapacityOptions<Job>,
): Promise<Capacity[]>;
export function capacityFeed<Job>(
  source: Source<Job>,
  options: CapacityOptions<Job>,
): Promise<Capacity[]> {
  return summariesOf(source, options, { capacity: true }) as Promise<Capacity[]>;
}

/**
 * The options of a comparison.
 *
 * @example
 * ```ts
 * import type { CompareOptions } from "@punctual/schedule";
 *
 * const options: CompareOptions = { release: "time", within: "5s", length: "took:ms", upTo: 8 };
 * ```
 */
export interface CompareOptions<Job = unknown> extends
  Omit<
    FeedOptions<Job>,
    | "policy"
    | "stages"
    | "continuous"
    | "hours"
    | "calendar"
    | "pause"
    | "required"
    | "on"
    | "from"
    | "changeCost"
    | "finishLate"
  > {
  /** Compare on each number of machines from 1 to this, in place of `machines`. */
  upTo?: number | undefined;
}

/**
 * The totals of the best timetable for a feed, and of each live queue, from one pass.
 *
 * @example
 * ```ts
 * import { comparePoliciesFeed } from "@punctual/schedule";
 * import assert from "node:assert/strict";
 *
 * const lines = await comparePoliciesFeed(["deadline,weight\n1,3\n1,7\n"]);
 * assert.equal(lines.find(({ policy }) => policy === "fifo")?.acceptedWeight, 3);
 * ```
 */
export function comparePoliciesFeed<Job = Record<string, unknown>>(
  source: Source<never>,
  options?: CompareOptions<Job>,
): Promise<Comparison[]>;
/** The same for job objects, whose type it keeps. */
export function comparePoliciesFeed<Job>(
  source: Source<Job>,
  options?: CompareOptions<Job>,
): Promise<Comparison[]>;
export function comparePoliciesFeed<Job>(
  source: Source<Job>,
  options: CompareOptions<Job> = {},
): Promise<Comparison[]> {
  return summariesOf(source, options, {
    compare: true,
    capacity: options.upTo !== undefined,
  }) as Promise<Comparison[]>;
}

/**
 * From a server's log: what happened, what was possible, which queue comes nearest, and how many
 * workers it needs.
 *
 * @example
 * ```ts
 * import { advise } from "@punctual/schedule";
 * import assert from "node:assert/strict";
 *
 * const log = await Deno.open("examples/access.log.gz");
 * const advice = await advise(log.readable, { within: "1s" });
 * assert.deepEqual([advice.format, advice.servedBy], ["nginx", 4]);
 * ```
 */
export function advise<Job = Record<string, unknown>>(
  source: Source<never>,
  options?: AdviceOptions<Job>,
): Promise<Advice>;
/** The same for job objects, whose type it keeps. */
export function advise<Job>(source: Source<Job>, options?: AdviceOptions<Job>): Promise<Advice>;
export async function advise<Job>(
  source: Source<Job>,
  options: AdviceOptions<Job> = {},
): Promise<Advice> {
  const open = openSource(source);
  const { adviseOn } = await import("./src/advice/library.ts");
  return adviseOn(open, options as AdviceOptions<never>);
}

/**
 * The options of {@linkcode verify}: what to check, and the options that describe the feed.
 *
 * @example
 * ```ts
 * import type { VerifyOptions } from "@punctual/schedule";
 *
 * const options: VerifyOptions = { schedule: [], machines: 2 };
 * ```
 */
export interface VerifyOptions<Job = unknown, Machines = number>
  extends
    Omit<FeedOptions<Job, Machines>, "policy" | "blind" | "cancel" | "by" | "horizon" | "onLate"> {
  /** Lines or objects with `start`, `end`, `machine` and `job`, or such a plan as a table. */
  schedule: Source;
  /** Lines or objects with `from`, `to` and `price`. */
  prices?: Source | undefined;
}

/**
 * Checks a schedule from any program against its feed, and gives the bound that its prices prove. It
 * uses no solver. It rejects with a `FeedError` if the schedule is impossible.
 *
 * @example
 * ```ts
 * import { schedule, scheduleNdjson, verify } from "@punctual/schedule";
 * import assert from "node:assert/strict";
 *
 * const jobs = [{ deadline: 1, weight: 3 }, { deadline: 1, weight: 7 }];
 * const prices = scheduleNdjson(jobs, { emit: "prices" });
 * assert.ok((await verify(jobs, { schedule: schedule(jobs).slots, prices })).optimal);
 * ```
 */
export function verify<Job = Record<string, unknown>>(
  source: Source<never>,
  options: VerifyOptions<Job, number | MachineList>,
): Promise<Verified>;
/** The same for a source of job objects. */
export function verify<Job>(
  source: Source<Job>,
  options: VerifyOptions<Job, number | MachineList>,
): Promise<Verified>;
export async function verify<Job>(
  source: Source<Job>,
  { schedule, prices, ...options }: VerifyOptions<Job, number | MachineList>,
): Promise<Verified> {
  if (schedule === undefined) throw new TypeError("verify needs `schedule`");
  const verification = checked(() =>
    new Verification(options as FeedOptions<never>, prices !== undefined, reportingTo(options))
  );
  const [feed, lines, priceLines] = [source, schedule, prices ?? []].map(openSource);
  const claimed = {
    feed: [{ source: feed }],
    schedule: { name: "the schedule", source: lines },
    prices: prices === undefined ? undefined : { name: "the prices", source: priceLines },
  };
  try {
    return await verification.check(claimed, toNumeric, options.signal);
  } catch (error) {
    await Promise.all([feed, lines, priceLines].map((open) => cancelSource(open, error)));
    throw error;
  }
}

async function summariesOf<Job>(
  source: Source<Job>,
  options: FeedOptions<Job>,
  mode: Mode,
): Promise<Summary[]> {
  const intake = startRun(options, mode);
  for await (const _ of pump(intake, [{ source: openSource(source) }], options.signal));
  return intake.start().summaries().map(summaryOf);
}
