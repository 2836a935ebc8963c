// The command, with a clock on which a second passes whenever it is read.
import { denoHost } from "../../src/cli/host/deno_host.ts";
import { main } from "../../src/cli/main.ts";

let now = 0;
performance.now = () => {
  now += 1000;
  return now;
};
Deno.exit(await main(denoHost()));
