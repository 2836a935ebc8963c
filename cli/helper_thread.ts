// The entry of a helper thread. It waits for its brief, and then scans ahead of the main thread.

import { helpScan } from "../feed/scan/scan_ring.ts";

if ("Deno" in globalThis) {
  addEventListener("message", (event) => helpScan((event as MessageEvent).data));
} else {
  helpScan((await import("node:worker_threads")).workerData);
}
