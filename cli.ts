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

import { loadHost } from "./cli/host.ts";
import { main } from "./cli/main.ts";

// Node 20 leaves `import.meta.main` undefined.
if (import.meta.main !== false) {
  const host = await loadHost();
  host.exit(await main(host));
}
