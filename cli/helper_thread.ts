// The entry of a helper thread. It waits for its brief, and then scans a file or warms memory.

import { denoHost } from "./deno_host.ts";
import type { ScanBrief } from "./threads.ts";
import { helpWarm } from "./warm_pages.ts";

async function help(brief: ScanBrief | { arena: Int32Array }): Promise<void> {
  if ("arena" in brief) return helpWarm(brief.arena);
  const { helpScan } = await import("./threads.ts");
  helpScan(brief, denoHost() ?? (await import("./node_host.ts")).nodeHost());
}

if ("Deno" in globalThis) {
  addEventListener("message", (event) => help((event as MessageEvent).data).finally(close));
} else {
  await help((await import("node:worker_threads")).workerData);
}
