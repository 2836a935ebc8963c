// Opens the files that the command names, as the inputs of one feed.

import { escapeControls } from "../../base/text/escape.ts";
import type { FeedReader } from "../../input/feed_reader.ts";
import type { Input } from "../../input/read_feed.ts";
import { openSource } from "../../input/sources/source.ts";
import type { Host, Reader } from "../host/host.ts";
import { chunksOf } from "./chunks.ts";
import { attempt } from "./io.ts";

/** Up to this many files are opened before any is read, so that a wrong name fails at once. */
const OPENED_AHEAD = 64;

/**
 * `blocks` chooses blocking reads. `onRead` is told the share of the input read, which for a pipe
 * is NaN.
 */
export function inputsOf(
  files: string[],
  host: Host,
  intake: FeedReader<unknown>,
  blocks: boolean,
  onRead: (share: number) => void,
): Iterable<Input> {
  const nameOf = (file: string) => file === "-" ? "(stdin)" : escapeControls(file);
  const open = (file: string) =>
    attempt(
      "read",
      nameOf(file),
      () => host.open(isStandardInput(file) ? undefined : file),
    );

  // Opening a named pipe waits for its writer, who may be waiting for the file before it to be
  // read.
  const readers: Reader[] = [];
  while (readers.length < Math.min(files.length, OPENED_AHEAD)) {
    if (readers[readers.push(open(files[readers.length])) - 1].size === undefined) break;
  }
  const size = files.reduce((sum, _, index) => sum + (readers[index]?.size ?? NaN), 0);
  let done = 0;

  async function* counting(reader: Reader, file: string): AsyncGenerator<Uint8Array> {
    for await (
      const chunk of chunksOf(
        reader,
        isStandardInput(file) ? undefined : file,
        nameOf(file),
        blocks || reader.size !== undefined,
        host,
        intake,
      )
    ) {
      yield chunk;
      done += chunk.length;
      onRead(done / size);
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
