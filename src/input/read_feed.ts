// Pulls a feed's sources through its reader. It awaits once a chunk, and all else is synchronous.

import { type JobConsumer, LARGEST_CHUNK } from "./batch.ts";
import type { FeedReader } from "./feed_reader.ts";
import { readerFor } from "./formats/reader_for.ts";
import { INTERVAL, PAUSED, Puller } from "./sources/puller.ts";
import type { OpenSource } from "./sources/source.ts";

/** One of the sources that make up a feed. */
export interface Input {
  readonly name?: string;
  readonly source: OpenSource;
}

/** It yields whenever the consumer may have written something, and returns that once it has had every job. */
export async function* readFeed<Job, Consumer extends JobConsumer>(
  reader: FeedReader<Job, Consumer>,
  inputs: Iterable<Input>,
  signal?: AbortSignal,
): AsyncGenerator<void, Consumer> {
  for (const input of inputs) yield* readInput(reader, input, signal);
  return reader.close();
}

async function* readInput<Job>(
  reader: FeedReader<Job>,
  { name, source }: Input,
  signal: AbortSignal | undefined,
): AsyncGenerator<void> {
  const puller = new Puller(source, reader.given, signal);
  let reason: unknown;
  reader.open(name);
  try {
    for (;;) {
      const piece = await puller.next(
        reader.started?.isBehind || reader.source?.isHoldingLines === true,
      );
      if (piece === undefined) break;
      if (piece === PAUSED) {
        reader.source?.waited?.(INTERVAL);
        if (reader.started?.isBehind) reader.started.settle!();
        for (const _ of reader.started?.news?.() ?? []) yield;
        yield;
        continue;
      }
      if (piece instanceof Uint8Array && piece.length > 0 && !reader.source) {
        reader.forgetFormat();
        reader.source = await readerFor(piece, reader);
      }
      for (let at = 0; at < piece.length; at += LARGEST_CHUNK) {
        if (piece instanceof Uint8Array) reader.addChunk(piece.subarray(at, at + LARGEST_CHUNK));
        else for (const job of piece) reader.addObject(job as Job);
        for (const _ of reader.started?.news?.() ?? []) yield;
        signal?.throwIfAborted();
      }
    }
    reader.endSource();
  } catch (error) {
    reason = reader.reporter.explain(error);
    throw reason;
  } finally {
    await puller.stop(reason);
  }
}
