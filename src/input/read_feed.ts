// Pulls a feed's sources through its reader. It awaits once a chunk, and all else is synchronous.

import { LARGEST_CHUNK } from "../base/collections/byte_buffer.ts";
import { Fault } from "../base/errors/fault.ts";
import { JsonReader } from "./json/json_reader.ts";
import type { Batch } from "./batch.ts";
import type { FeedReader } from "./feed_reader.ts";
import { readerFor } from "./formats/reader_for.ts";
import { INTERVAL, PAUSED, Puller } from "./sources/puller.ts";
import type { OpenSource } from "../base/source.ts";

/** One of the sources that make up a feed. */
export interface Input {
  readonly name?: string;
  readonly source: OpenSource;
}

export interface Reading {
  readonly signal?: AbortSignal | undefined;
  /** Whether the caller wants to hear now if the input goes quiet. */
  mindsPauses?(): boolean | undefined;
}

/** Yields the batches of each chunk, which must be used up before the next; or PAUSED. */
export async function* readFeed(
  reader: FeedReader,
  inputs: Iterable<Input>,
  reading: Reading = {},
): AsyncGenerator<Iterable<Batch> | typeof PAUSED> {
  for (const input of inputs) yield* readInput(reader, input, reading);
  yield reader.close();
}

async function* readInput(
  reader: FeedReader,
  { name, source }: Input,
  { signal, mindsPauses }: Reading,
): AsyncGenerator<Iterable<Batch> | typeof PAUSED> {
  const puller = new Puller(source, reader.given, signal);
  let reason: unknown;
  reader.open(name);
  try {
    for (;;) {
      const piece = await puller.next(mindsPauses?.() || reader.source?.isHoldingLines === true);
      if (piece === undefined) break;
      if (piece === PAUSED) {
        yield reader.jobsIn(reader.source?.waited?.(INTERVAL) ?? []);
        yield PAUSED;
      } else if (piece instanceof Uint8Array) {
        if (piece.length > 0) reader.source ??= await readerFor(piece, reader);
        for (let at = 0; at < piece.length; at += LARGEST_CHUNK) {
          yield reader.read(piece.subarray(at, at + LARGEST_CHUNK));
          signal?.throwIfAborted();
        }
      } else if (Array.isArray(piece)) yield reader.readObjects(piece);
      else if (piece instanceof Fault) yield reader.jobsIn([piece]);
      else {
        reader.beginSheet(piece);
        reader.source = new JsonReader(reader);
      }
    }
    yield reader.endSource();
  } catch (error) {
    reason = reader.reporter.explain(error);
    throw reason;
  } finally {
    await puller.stop(reason);
  }
}
