// Opens the files that the command names, and reads them chunk by chunk as the inputs of one feed. It calls
// in other threads once one proves long.

import { ByteBuffer, LARGEST_CHUNK } from "../../base/collections/byte_buffer.ts";
import { openSource } from "../../base/source.ts";
import { escapeControls } from "../../base/text/escape.ts";
import type { Intake } from "../../input/intake.ts";
import type { Input } from "../../input/read_feed.ts";
import type { Host, Reader } from "../host/host.ts";
import type { Head } from "../host/threads.ts";
import type { Status } from "../status.ts";
import { attempt, IoFailure, RETRY_DELAY, throwUnlessBusy } from "./io.ts";

/** Up to this many files are opened before any is read, so that a wrong name fails at once. */
const OPENED_AHEAD = 64;

export function inputsOf(
  files: string[],
  { host, status }: { host: Host; status: Status },
  intake: Intake,
  { blocks = true, mayShare = () => true }: Partial<ReadMode> = {},
): Iterable<Input> {
  const nameOf = (file: string) => file === "-" ? "(stdin)" : escapeControls(file);
  const open = (file: string) =>
    attempt("read", nameOf(file), () => host.open(isStandardInput(file) ? undefined : file));

  // Opening a named pipe waits for its writer, who may be waiting for the file before it to be
  // read.
  const readers: Reader[] = [];
  while (readers.length < Math.min(files.length, OPENED_AHEAD)) {
    if (readers[readers.push(open(files[readers.length])) - 1].size === undefined) break;
  }
  const size = files.reduce((sum, _, index) => sum + (readers[index]?.size ?? NaN), 0);
  let done = 0;

  async function* counting(reader: Reader, file: string): AsyncGenerator<Uint8Array> {
    const path = isStandardInput(file) ? undefined : file;
    const mode = { blocks: blocks || reader.size !== undefined, mayShare };
    for await (const chunk of chunksOf(reader, path, nameOf(file), mode, host, intake)) {
      yield chunk;
      done += chunk.length;
      status.progress(intake.reader.stats.jobs, done / size);
    }
    reader.close();
  }

  function* inTurn(): Generator<Input> {
    for (const [index, file] of files.entries()) {
      yield {
        name: nameOf(file),
        source: openSource(counting(readers[index] ?? open(file), file)),
      };
    }
  }

  return inTurn();
}

export function isStandardInput(file: string): boolean {
  return file === "-" || file === "/dev/stdin";
}

/** Helpers pay for their start from about this many bytes on. A pipe must have given an eighth of that. */
const SHARED_SIZE = 1e8;
/** With lines this long, a pipe's writer keeps the second core busy. A helper then pays only from so many bytes on. */
const LONG_LINE = 240;
const SHARED_LONG_LINES = 5e8;
/** A helper reads about so many of the first bytes, to learn the format. */
const HEAD_BYTES = 1 << 15;

interface ReadMode {
  /** Blocking reads are the faster, but timers cannot run during one. */
  readonly blocks: boolean;
  /** Whether helper threads would be of use. It is asked once the format is known. */
  mayShare(): boolean;
}

/** Without a path it is standard input. Each chunk is valid until the next. */
async function* chunksOf(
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
