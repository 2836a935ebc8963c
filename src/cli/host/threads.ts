// Starts helper threads that read and scan a long source. This file is loaded only for one.

import { MOST_HELPERS, type Threads } from "../../base/threads.ts";
import { WarmMemory } from "../../base/warm_memory.ts";
import type { FeedReader } from "../../input/feed_reader.ts";
import { type ChunkReader, type Read, ScanRing } from "../../input/scan/scan_ring.ts";
import type { Scanner } from "../../input/scan/scanner.ts";
import { Timebase } from "../../jobs/timebase.ts";
import type { ThreadBrief } from "./helper_thread.ts";

// A worker's own download would wait on a connection that the busy main thread never serves. So Deno
// is shown its code here, and downloads it with the rest.
export const loadHelper = (): Promise<unknown> => import("./helper_thread.ts");

/** The first bytes of a source, and the scanner that its reader had after them. */
export interface Head {
  readonly bytes: Uint8Array;
  readonly scanner: Scanner;
}

/** A regular file or standard input, and where to go on in it. */
export interface SharedSource extends Pick<ThreadBrief, "path" | "identity"> {
  readonly position: number;
  readonly read: Read;
}

/**
 * Goes on with a source's chunks while helpers read and scan them, for as long as its lines are read in the same way. Returns the position at which it has stopped.
 */
export function* sharedChunks(
  { path, identity, position, read }: SharedSource,
  head: Head,
  host: Threads,
  feedReader: FeedReader<never>,
): Generator<Uint8Array, number> {
  const { given, settings, fast, feed: { timeline } } = feedReader;
  const reader = feedReader.source!;
  const lines = reader.lines!;
  const ring = new ScanRing(settings, read);
  ring.position = position;
  const { records } = feedReader.feed.held;
  records.warm ??= new WarmMemory();
  const brief: ThreadBrief = {
    path,
    identity,
    memory: ring.memory,
    records: records.warm.memory,
    given,
    settings: { ...settings, log: undefined },
    head: head.bytes,
    timestamps: timeline.timestamps,
    timebase: timeline instanceof Timebase
      ? {
        origin: timeline.origin,
        tickPlaces: timeline.tickPlaces,
        lacksDigits: timeline.lacksDigits,
      }
      : undefined,
  };
  for (let count = Math.min(host.cores() - 1, MOST_HELPERS); count > 0; count--) {
    host.startHelper(brief);
  }

  const isUnchanged = () => feedReader.fast === fast && lines.scanner === head.scanner;
  const target: ChunkReader = {
    push: (chunk) => reader.push(chunk),
    takeScanned(batch, notes) {
      if (!isUnchanged() || !lines.isAtFreshLine || !fast!.agreesWith(notes)) return false;
      fast!.addNotes(notes, batch);
      lines.addScanned(batch);
      return true;
    },
    scanAndTake(batch, from, to) {
      if (!isUnchanged() || !lines.isAtFreshLine) return false;
      head.scanner.scan(batch, from, to, fast!);
      lines.addScanned(batch);
      return true;
    },
  };
  feedReader.deliver = (chunk) => ring.deliver(chunk, target);
  yield* ring.chunks(isUnchanged);
  return ring.position;
}
