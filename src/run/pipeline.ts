// The scheduler's one pipeline, for the command and the library alike: source, jobs, solver, views.

import { BadOption } from "../base/errors/bad_option.ts";
import { message } from "../base/errors/message.ts";
import { inSlices } from "../base/task.ts";
import { FeedReader, type Purpose } from "../input/feed_reader.ts";
import { type Input, readFeed } from "../input/read_feed.ts";
import { countsIn } from "../jobs/calendar/working_time.ts";
import type { FeedOptions } from "../jobs/options.ts";
import { BatchSolver } from "../solve/slots/batch_solver.ts";
import { Run } from "./run.ts";
import { type Mode, modelOf, rulesFor, solveSettingsOf } from "./settings.ts";

export type RunReader<Job> = FeedReader<Job, Run<Job>>;

/** What an entry point brings. The command loads the solvers and the log parts only if it must. */
export interface Caller<Job> extends Pick<Purpose<Job, Run<Job>>, "reporting" | "logParts"> {
  readonly solvers: typeof import("./solvers.ts") | undefined;
  /** Adds its views to the run, before the first job. */
  prepare(run: Run<Job>): void;
}

/** Throws `BadOption`. */
export function runReader<Job>(
  given: FeedOptions<Job> & { upTo?: number | undefined },
  mode: Mode,
  { reporting, logParts, solvers, prepare }: Caller<Job>,
): RunReader<Job> {
  const options = mode.capacity ? { ...given, upTo: undefined } : given;
  const reader = new FeedReader(options, {
    rules: rulesFor(mode),
    reporting,
    logParts,
    consumerOf(feed) {
      const model = modelOf(feed.settings.options as FeedOptions<never>, mode);
      const run = new Run(
        feed,
        settings,
        model ? solvers!.SOLVERS[model] : (run) => new BatchSolver(run),
      );
      if (model === "constrainedLengths" && options.horizon !== undefined) {
        feed.warn(
          message`{horizon} saves nothing here: with {length} and a calendar or required jobs, the whole feed is read first`,
        );
      }
      prepare(run);
      return run;
    },
  });
  const settings = solveSettingsOf(options as FeedOptions<never>, given.upTo, mode);
  const { workingTime } = reader.given;
  if (mode.capacity && workingTime && countsIn(workingTime).length > 0) {
    throw new BadOption(
      message`capacity tries each number of machines, so {hours} and {calendar} can give none but 0`,
    );
  }
  solvers?.checkPolicy(options.policy);
  return reader;
}

/**
 * Takes the inputs through a run, to its last result. It yields whenever the views may have heard
 * something, and does no more until it is resumed. During a long solve it yields the share that is done.
 */
export async function* pump<Job>(
  reader: RunReader<Job>,
  inputs: Iterable<Input>,
  signal?: AbortSignal,
): AsyncGenerator<number | void> {
  const run = yield* readFeed(reader, inputs, signal);
  for await (const share of inSlices(run.close(), signal, () => run.hasNews)) {
    run.hasNews = false;
    yield share;
  }
  yield;
  for (const _ of run.results()) {
    signal?.throwIfAborted();
    yield;
  }
}
