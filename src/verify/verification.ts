// Runs a check: reads the schedule and its prices, and then the feed.

import * as logParts from "../input/log_parts.ts";
import { compare, type Decimal } from "../base/decimal.ts";
import { BadOption } from "../base/errors/bad_option.ts";
import { message } from "../base/errors/message.ts";
import { resultOf } from "../base/task.ts";
import { stringify } from "../base/text/escape.ts";
import { FeedReader } from "../input/feed_reader.ts";
import { Intake } from "../input/intake.ts";
import type { Input } from "../input/read_feed.ts";
import type { Reporting } from "../input/reporter.ts";
import { Puller } from "../input/sources/puller.ts";
import { readEarlierPlan, readPlan } from "../input/side/plan_file.ts";
import { bytesOf } from "../input/sources/read_source.ts";
import { JobIds } from "../jobs/job_ids.ts";
import type { FeedOptions } from "../options/types.ts";
import { Claim, fieldsOf } from "./claims.ts";
import { type Claims, JobChecks } from "./job_checks.ts";
import { ScheduleLines } from "./schedule_lines.ts";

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

/** A schedule and its prices, and the feed that they claim to be of. */
export interface Claimed {
  readonly feed: Iterable<Input>;
  readonly schedule: Input;
  readonly prices: Input | undefined;
}

export class Verification {
  readonly intake: Intake<JobChecks>;
  readonly #claims: Claims;

  /** Throws `BadOption`. */
  constructor(options: FeedOptions<never>, hasPrices: boolean, reporting: Reporting) {
    const mode = { verify: true };
    const reader = new FeedReader(options, {
      mode,
      reporting,
      logParts,
      isExact: true,
      needsJson: true,
    });
    if (hasPrices && options.continuous) {
      throw new BadOption(message`a check of prices cannot go with {continuous}`);
    }
    this.#claims = { schedule: new ScheduleLines(), rows: [], prices: hasPrices ? [] : undefined };
    this.intake = new Intake(reader, (feed) => new JobChecks(feed, this.#claims));
  }

  /** `figure` converts each exact weight. Throws `FeedError` if the schedule is impossible. */
  async check<Figure>(
    { feed, schedule, prices }: Claimed,
    figure: (weight: Decimal) => Figure,
    signal?: AbortSignal,
  ): Promise<
    Omit<Verified, "acceptedWeight" | "bound"> & { acceptedWeight: Figure; bound: Figure | null }
  > {
    const claims = this.#claims;
    const { reader } = this.intake;
    const addPrice = (claim: Claim, text: string) =>
      claims.prices!.push([claim, fieldsOf(claim, text, ["from", "to", "price"])]);
    const { input, isTable } = await peeked(schedule, signal);
    const addRun = (claim: Claim, text: string) => claims.schedule.addText(claim, text);
    if (isTable) {
      claims.rows = await readPlan(input, reader.given);
      reader.stats.ids ??= new JobIds(reader.given.id);
    } else await readLines(input, reader, signal, addRun);
    if (prices) await readLines(prices, reader, signal, addPrice);
    await readEarlierPlan(reader.given);
    const checks = await resultOf(this.intake.read(feed, signal));
    const { accepted, acceptedWeight, bound } = checks.close();
    return {
      jobs: reader.stats.jobs,
      accepted,
      acceptedWeight: figure(acceptedWeight),
      bound: bound ? figure(bound) : null,
      optimal: bound !== undefined && compare(bound, acceptedWeight) === 0,
    };
  }
}

/** The same input, and whether it begins as a workbook does, or with a header. */
async function peeked(
  { name, source }: Input,
  signal: AbortSignal | undefined,
): Promise<{ input: Input; isTable: boolean }> {
  const abort = () => void source.cancel(signal!.reason);
  signal?.addEventListener("abort", abort);
  const ahead = [await source.next()];
  signal?.removeEventListener("abort", abort);
  const { value } = ahead[0];
  const head = typeof value === "string"
    ? value.slice(0, 200)
    : new TextDecoder().decode(bytesOf(value)?.subarray(0, 200));
  const isTable = /^PK|^[^{]*start/i.test(head.replaceAll("\0", ""));
  const next = () => ahead.pop() ?? source.next();
  const cancel = (reason: unknown) => source.cancel(reason);
  return {
    input: { name: name!, source: { givesLines: source.givesLines ?? false, next, cancel } },
    isTable,
  };
}

/** Hands on each line that is not blank. */
async function readLines(
  { name, source }: Input,
  reader: FeedReader,
  signal: AbortSignal | undefined,
  onLine: (claim: Claim, text: string) => void,
): Promise<void> {
  const decoder = new TextDecoder();
  const puller = new Puller(source, reader.given, signal);
  let line = 1;
  let unfinished = "";
  const take = (text: string) => {
    if (text.trim() !== "") onLine(new Claim(name!, line), text);
    line++;
  };
  try {
    for (let piece = await puller.next(); piece !== undefined; piece = await puller.next()) {
      const text = piece instanceof Uint8Array
        ? decoder.decode(piece, { stream: true })
        : (piece as unknown[]).map((line) => `${stringify(line)}\n`).join("");
      const lines = text.split("\n");
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop()!;
      lines.forEach(take);
    }
    take(unfinished);
  } catch (error) {
    const reason = reader.reporter.explain(error, { source: name, line });
    await puller.stop(reason);
    throw reason;
  }
}
