// Puts the other cores to work on a large run. This file is loaded only for one.

import { beginsWithJson } from "../feed/records/source_reader.ts";
import { LARGEST_CHUNK } from "../feed/scan/batch.ts";
import { type ReadAt, ringMemory, ScanRing } from "../feed/scan/scan_ring.ts";
import type { Intake } from "../run/intake.ts";
import { type HelperBrief, readFully } from "./helper_thread.ts";
import type { Host, Reader } from "./host.ts";
import { attempt } from "./io.ts";

/**
 * Each helper must have this many bytes to pay for its start. Past the most, the solver cannot keep
 * up.
 */
const BYTES_PER_HELPER = 1.5e8;
const MOST_HELPERS = 7;

/** The chunks of a large regular file, scanned on all cores once its first job has been read. */
export function* sharedChunks(
  path: string,
  name: string,
  reader: Reader,
  host: Host,
  intake: Intake<unknown>,
): Generator<Uint8Array> {
  const buffer = new Uint8Array(LARGEST_CHUNK);
  const size = reader.size!;
  const readAt: ReadAt = (buffer, position) =>
    attempt("read", name, () => readFully(reader, buffer, position));
  // Compressed bytes, or any others that are not the JSON itself, cannot be scanned in pieces.
  let mayShare = true;
  let position = 0;
  for (;;) {
    const length = readAt(buffer, position);
    if (length === 0) return;
    if (position === 0) mayShare = beginsWithJson(buffer);
    position += length;
    yield buffer.subarray(0, length);
    if (!mayShare || !intake.takesRing) continue;

    const { settings, timeline: { timestamps } } = intake.run;
    const chunks = Math.floor((size - position) / LARGEST_CHUNK);
    const brief: HelperBrief = {
      memory: ringMemory(),
      settings,
      timestamps,
      from: position,
      chunks,
      path,
      identity: reader.identity,
    };
    const helpers = Math.min(host.cores() - 1, MOST_HELPERS, Math.ceil(size / BYTES_PER_HELPER));
    for (let count = 0; count < helpers; count++) host.startHelper(brief);
    intake.ring = new ScanRing(brief, readAt);
    for (const chunk of intake.ring.chunks()) {
      position += chunk.length;
      yield chunk;
    }
    mayShare = false;
  }
}
