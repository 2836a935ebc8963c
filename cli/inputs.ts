// Opens the files that the command names, as the inputs of one feed.

import { harmless } from "../core/text.ts";
import { openSource } from "../feed/sources/source.ts";
import type { Input } from "../run/pump.ts";
import type { Host, Reader } from "./host.ts";
import { attempt, chunksOf } from "./io.ts";

/** Up to this many files are opened before any is read, so that a wrong name fails at once. */
const OPENED_AHEAD = 64;

/**
 * The inputs, and their total size in bytes, which is NaN if one is a pipe. `blocks` chooses blocking
 * reads. `onRead` is told the share of the size that has been read.
 */
export function inputsOf(
  files: string[],
  host: Host,
  blocks: boolean,
  onRead: (share: number) => void,
): { inputs: Iterable<Input>; size: number } {
  const nameOf = (file: string) => file === "-" ? "(stdin)" : harmless(file);
  const open = (file: string) =>
    attempt(
      "read",
      nameOf(file),
      () => host.open(file === "-" || file === "/dev/stdin" ? undefined : file),
    );

  // Opening a named pipe waits for its writer, who may be waiting for the file before it to be read.
  const readers: Reader[] = [];
  while (readers.length < Math.min(files.length, OPENED_AHEAD)) {
    if (readers[readers.push(open(files[readers.length])) - 1].size === undefined) break;
  }
  const size = files.reduce((sum, _, index) => sum + (readers[index]?.size ?? NaN), 0);
  let done = 0;

  async function* counting(reader: Reader, name: string): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunksOf(reader, name, blocks)) {
      yield chunk;
      onRead((done += chunk.length) / size);
    }
    reader.close();
  }

  function* inTurn(): Generator<Input> {
    for (const [index, file] of files.entries()) {
      const name = nameOf(file);
      yield { name, source: openSource(counting(readers[index] ?? open(file), name)) };
    }
  }

  return { inputs: inTurn(), size };
}
