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

// Node 20 leaves `import.meta.main` undefined.
if (import.meta.main !== false) {
  const host = denoHost() ?? (await import("./src/cli/host/node_host.ts")).nodeHost();
  // Deno saves compiled code only when its event loop turns, which nothing else in a plain run makes it do.
  const { main } = await import("./src/cli/main.ts");
  host.exit(await main(host));
}
