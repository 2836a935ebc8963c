// A helper thread, which scans its share of a large file.
//
// The command imports this file as well as starting it, so that Deno downloads it with the rest. A
// worker's own download would wait on a connection that the busy first thread never serves.

import { type RingBrief, ScanRing } from "../feed/scan/scan_ring.ts";
import { denoHost } from "./deno_host.ts";
import type { Host, Reader } from "./host.ts";

/** What a helper is sent. It opens the file again, and checks that it is the same one. */
export interface HelperBrief extends RingBrief {
  readonly path: string;
  readonly identity: string | undefined;
}

/**
 * Fills a buffer from a place in a file. Returns the bytes read, which are fewer only at its end.
 */
export function readFully(reader: Reader, buffer: Uint8Array, position: number): number {
  let filled = 0;
  while (filled < buffer.length) {
    const length = reader.readAt(buffer.subarray(filled), position + filled);
    if (length === 0) break;
    filled += length;
  }
  return filled;
}

function help(brief: HelperBrief, host: Host): void {
  const reader = host.open(brief.path);
  if (reader.identity === brief.identity) {
    new ScanRing(brief, (buffer, position) => readFully(reader, buffer, position)).help();
  }
  reader.close();
}

const host = denoHost();
if (host === undefined) {
  const { workerData } = await import("node:worker_threads");
  if (workerData?.memory) help(workerData, (await import("./node_host.ts")).nodeHost());
} else if (import.meta.main) {
  addEventListener("message", (event) => {
    help((event as MessageEvent).data, host);
    close();
  });
}
