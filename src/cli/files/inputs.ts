// Opens the files that the command names, as the inputs of one feed.

import { escapeControls } from "../../base/text/escape.ts";
import type { Intake } from "../../input/intake.ts";
import type { Input } from "../../input/read_feed.ts";
import { openSource } from "../../base/source.ts";
import type { Host, Reader } from "../host/host.ts";
import type { Status } from "../status.ts";
import { chunksOf, type ReadMode } from "./chunks.ts";
import { attempt } from "./io.ts";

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
