#!/usr/bin/env node
/**
 * The `punctual` command. Run it with `--help` for its options.
 *
 * ```sh
 * deno run jsr:@punctual/schedule/cli < jobs.ndjson
 * ```
 *
 * @module
 */

import { denoHost } from "./src/cli/host/deno_host.ts";
import { main } from "./src/cli/main.ts";

// Node 20 leaves `import.meta.main` undefined.
if (import.meta.main !== false) {
  const host = denoHost() ?? (await import("./src/cli/host/node_host.ts")).nodeHost();
  host.exit(await main(host));
}
