// Reads an input chunk by chunk, and calls in other threads once it proves long.

import { ByteBuffer, LARGEST_CHUNK } from "../../base/collections/byte_buffer.ts";
import type { Intake } from "../../input/intake.ts";
import type { Host, Reader } from "../host/host.ts";
import type { Head } from "../host/threads.ts";
import { IoFailure, RETRY_DELAY, throwUnlessBusy } from "./io.ts";

/** Helpers pay for their start from about this many bytes on. A pipe must have given an eighth of that. */
const SHARED_SIZE = 1e8;
/** With lines this long, a pipe's writer keeps the second core busy. A helper then pays only from so many bytes on. */
const LONG_LINE = 240;
const SHARED_LONG_LINES = 5e8;
/** A helper reads about so many of the first bytes, to learn the format. */
const HEAD_BYTES = 1 << 15;

export interface ReadMode {
  /** Blocking reads are the faster, but timers cannot run during one. */
  readonly blocks: boolean;
  /** Whether helper threads would be of use. It is asked once the format is known. */
  mayShare(): boolean;
}

/** Without a path it is standard input. Each chunk is valid until the next. */
export async function* chunksOf(
  reader: Reader,
  path: string | undefined,
  name: string,
  mode: ReadMode,
  host: Host,
  intake: Intake,
): AsyncGenerator<Uint8Array> {
  const feedReader = intake.reader;
  const buffer = new Uint8Array(LARGEST_CHUNK);
  const { blocks } = mode;
  const headBytes = new ByteBuffer();
  // A named pipe cannot be opened twice.
  const mayShare = blocks && (reader.size ?? (path === undefined ? Infinity : 0)) >= SHARED_SIZE;
  let shareFrom = !mayShare ? Infinity : reader.size === undefined ? SHARED_SIZE / 8 : HEAD_BYTES;
  let head: Head | undefined;
  let hasEnded = false;
  let cores: number | undefined;
  // A read gives 0 at the end, and if a non-blocking pipe has nothing yet.
  const onRead = (length: number): number => {
    hasEnded = length === 0;
    return length;
  };
  const onError = (error: unknown): number => {
    throwUnlessBusy(new IoFailure("read", name, error));
    return 0;
  };
  const readSync = (into: Uint8Array, position: number): number => {
    try {
      return onRead(reader.readSync(into, position));
    } catch (error) {
      return onError(error);
    }
  };

  for (let position = 0; !hasEnded;) {
    const isHead = mayShare && position < HEAD_BYTES;
    const room = isHead ? buffer.subarray(0, HEAD_BYTES) : buffer;
    const chunk = buffer.subarray(
      0,
      blocks ? readSync(room, position) : await reader.read(room).then(onRead, onError),
    );
    position += chunk.length;
    if (isHead) headBytes.append(chunk);
    if (chunk.length > 0) yield chunk;
    else if (!hasEnded) await new Promise((resolve) => setTimeout(resolve, RETRY_DELAY));

    const scanner = feedReader.source?.lines?.scanner;
    if (isHead && scanner) head = { bytes: headBytes.bytes.slice(0, position), scanner };
    if (position < shareFrom || hasEnded || !feedReader.canShareTests) continue;
    cores ??= host.cores();
    const hasLongLines = reader.size === undefined && position > LONG_LINE * feedReader.stats.jobs;
    if (hasLongLines && position < SHARED_LONG_LINES && cores <= 2) continue;
    shareFrom = Infinity;
    // Compressed bytes, or any others that are not the text itself, cannot be scanned in pieces.
    const isPlain = feedReader.bytes === position && feedReader.fast !== undefined;
    if (
      !isPlain || !mode.mayShare() || head === undefined || head.scanner !== scanner || cores === 1
    ) continue;
    const source = { path, identity: reader.identity, position, read: readSync };
    position = yield* (await import("../host/threads.ts")).sharedChunks(
      source,
      head,
      host,
      intake,
    );
  }
}
