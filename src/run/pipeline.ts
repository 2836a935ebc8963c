// The scheduler's one pipeline, for the command and the library alike: source, jobs, solver, views.

import { message } from "../base/errors/message.ts";
import { inSlices } from "../base/task.ts";
import type { Threads } from "../base/threads.ts";
import { FeedReader, type Purpose } from "../input/feed_reader.ts";
import { Intake } from "../input/intake.ts";
import type { Input } from "../input/read_feed.ts";
import type { FeedOptions } from "../options/types.ts";
import { BatchSolver } from "../solve/slots/batch_solver.ts";
import type { SolverContext } from "../solve/solver.ts";
import { Run } from "./run.ts";
import { modelOf, solveSettingsOf } from "./settings.ts";
import type { Planning } from "./workload.ts";

/** What an entry point brings. The command loads the solvers and the other parts only if it must. */
export interface Caller extends Purpose {
  readonly solvers: typeof import("./solvers.ts") | undefined;
  readonly planning: Planning | undefined;
  readonly threads?: Threads;
  /** Adds its views to the run, before the first job. */
  prepare(run: Run): void;
}

/** Throws `BadOption`. */
export function runIntake(
  given: FeedOptions<never> & { upTo?: number | undefined },
  caller: Caller,
): Intake<Run> {
  const { mode, solvers } = caller;
  const reader = new FeedReader(
    mode.capacity ? { ...given, upTo: undefined } as typeof given : given,
    caller,
  );
  const settings = solveSettingsOf(given, reader.given, mode);
  solvers?.checkPolicy(settings.policy);
  return new Intake(reader, (feed) => {
    const model = modelOf(feed.settings, settings, mode);
    const solverFor = model
      ? solvers!.SOLVERS[model]
      : (context: SolverContext) => new BatchSolver(context);
    const run = new Run(feed, settings, solverFor, caller);
    if (model === "shop" && feed.settings.horizon) {
      feed.warn(
        message`{horizon} saves nothing here: with {length} and a calendar or required jobs, the whole feed is read first`,
      );
    }
    caller.prepare(run);
    return run;
  });
}

/**
 * Takes the inputs through a run, to its last result. It yields whenever the views may have heard
 * something, and does no more until it is resumed. During a long solve it yields the share that is done.
 */
export async function* pump(
  intake: Intake<Run>,
  inputs: Iterable<Input>,
  signal?: AbortSignal,
): AsyncGenerator<number | void> {
  const { given } = intake.reader;
  if (given.earlier) await (await import("../input/side/plan_file.ts")).readEarlierPlan(given);
  const run = yield* intake.read(inputs, signal);
  yield* inSlices(run.close(), signal, () => run.views.takeNews());
  yield;
  for (const _ of run.results()) {
    signal?.throwIfAborted();
    yield;
  }
}
