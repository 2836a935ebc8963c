// Starts helper threads that read and scan a long source. This file is loaded only for one.

import { MOST_HELPERS, type Threads } from "../../base/threads.ts";
import { WarmMemory } from "../../base/warm_memory.ts";
import type { Intake } from "../../input/intake.ts";
import type { Found, SourceReader } from "../../input/source_reader.ts";
import { type Read, ScanRing, type SharedLines } from "../../input/scan/scan_ring.ts";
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
  { reader: feedReader, feed }: Intake,
): Generator<Uint8Array, number> {
  const { given, settings, fast } = feedReader;
  const { timeline, held: { records } } = feed;
  const reader = feedReader.source!;
  const lines = reader.lines!;
  const ring = new ScanRing(settings, read);
  ring.position = position;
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
    mindsPoints: fast!.mindsPoints,
    dateOrder: fast!.dateOrder,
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

  const isUnchanged = () =>
    feedReader.fast === fast && (brief.mindsPoints || !fast!.mindsPoints) &&
    lines.scanner === head.scanner;

  /** Whether the lines are in their batch. Copying out of shared memory is slow, so even this thread scans them where they lie. */
  function areScanned({ batch, from, to, notes }: SharedLines): boolean {
    if (!isUnchanged() || !lines.isAtFreshLine) return false;
    if (notes === undefined) head.scanner.scan(batch, from, to, fast!);
    else if (batch.lines > 0 && fast!.agreesWith(notes)) fast!.addNotes(notes, batch);
    else return false;
    return true;
  }

  const sharing: SourceReader = {
    get line() {
      return reader.line;
    },
    *read(chunk): Generator<Found> {
      if (chunk.buffer !== ring.memory) return yield* reader.read(chunk);
      const shared = ring.linesIn(chunk);
      yield* reader.read(chunk.subarray(0, shared.from));
      const isTaken = areScanned(shared);
      if (isTaken) yield* lines.takeScanned(shared.batch);
      yield* reader.read(chunk.subarray(isTaken ? shared.batch.end : shared.from));
    },
    close: () => reader.close(),
  };
  feedReader.source = sharing;
  yield* ring.chunks(isUnchanged);
  return ring.position;
}
