// The entry of a helper thread. It waits for its brief, and then scans its share of a file.

import { denoHost } from "./deno_host.ts";
import { helpScan } from "./threads.ts";

const host = denoHost();
if (host) {
  addEventListener("message", (event) => {
    helpScan((event as MessageEvent).data, host);
    close();
  });
} else {
  const { workerData } = await import("node:worker_threads");
  helpScan(workerData, (await import("./node_host.ts")).nodeHost());
}
