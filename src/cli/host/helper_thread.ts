// The entry of a helper thread.

import { help, type HelperBrief } from "../../input/scan/scan_helper.ts";
import type { ReplayBoard } from "../../simulate/replay_board.ts";
import { denoHost } from "./deno_host.ts";
import type { Host } from "./host.ts";

/** A helper opens the source again, and checks that it is the same one. Without a path it is standard input. */
export interface ThreadBrief extends HelperBrief {
  readonly path: string | undefined;
  readonly identity: string | undefined;
}

async function work(brief: ThreadBrief | ReplayBoard, host: Host): Promise<void> {
  if ("queues" in brief) (await import("../../simulate/replay_board.ts")).helpWithReplays(brief);
  else await scan(brief, host);
}

async function scan(brief: ThreadBrief, host: Host): Promise<void> {
  const reader = host.open(brief.path);
  const read = (buffer: Uint8Array, position: number) => {
    try {
      return reader.readSync(buffer, position);
    } catch {
      // The ring closes, and the main thread meets the same failure.
      return 0;
    }
  };
  if (reader.identity === brief.identity) await help(brief, read);
  reader.close();
}

const host = denoHost();
if (host === undefined) {
  await work(
    (await import("node:worker_threads")).workerData,
    (await import("./node_host.ts")).nodeHost(),
  );
} else {
  addEventListener("message", (event) => work((event as MessageEvent).data, host).finally(close));
}
