// The asynchronous shell around a run. It awaits once a chunk, and all else is synchronous.

import { LARGEST_CHUNK } from "./batch.ts";
import type { FeedReader } from "./feed_reader.ts";
import { INTERVAL, PAUSED } from "./sources/pause_detector.ts";
import { Puller } from "./sources/puller.ts";
import type { OpenSource } from "./sources/source.ts";

/** One of the sources that make up a feed. */
export interface Input {
  readonly name?: string;
  readonly source: OpenSource;
}

/**
 * Pulls the inputs through a run, to its last result. It yields whenever the views may have heard
 * something, and does no more until it is resumed. During a long solve it yields the share that is
 * done.
 */
export async function* pump<Job>(
  intake: FeedReader<Job>,
  inputs: Iterable<Input>,
  signal?: AbortSignal,
): AsyncGenerator<number | void> {
  for (const input of inputs) yield* pumpOne(intake, input, signal);
  let lastYield = performance.now();
  for (const share of intake.closing()) {
    if (!intake.run.hasNews && performance.now() - lastYield < INTERVAL) continue;
    intake.run.hasNews = false;
    yield share;
    if (performance.now() - lastYield < INTERVAL) continue;
    // An abort can only come while the event loop runs.
    if (signal) await new Promise((resolve) => setTimeout(resolve));
    signal?.throwIfAborted();
    lastYield = performance.now();
  }
  yield;
  for (const _ of intake.run.results()) {
    signal?.throwIfAborted();
    yield;
  }
}

async function* pumpOne<Job>(
  intake: FeedReader<Job>,
  input: Input,
  signal: AbortSignal | undefined,
): AsyncGenerator<void> {
  const { run } = intake;
  const puller = new Puller(input.source, run.settings, signal);
  let reason: unknown;
  intake.open(input.name);
  try {
    for (;;) {
      const piece = await puller.next(run.isBehind || intake.reader?.isInDoubt === true);
      if (piece === undefined) break;
      if (piece === PAUSED) {
        intake.reader?.waited?.(INTERVAL);
        if (run.isBehind) run.settle();
        yield;
        continue;
      }
      if (piece instanceof Uint8Array && piece.length > 0 && !intake.reader) {
        await intake.pickReader(piece);
      }
      for (let at = 0; at < piece.length; at += LARGEST_CHUNK) {
        if (piece instanceof Uint8Array) intake.addChunk(piece.subarray(at, at + LARGEST_CHUNK));
        else for (const job of piece) intake.addObject(job as Job);
        if (run.hasNews) yield;
        run.hasNews = false;
        signal?.throwIfAborted();
      }
    }
    intake.endSource();
  } catch (error) {
    reason = intake.explain(error);
    throw reason;
  } finally {
    await puller.stop(reason);
  }
}
