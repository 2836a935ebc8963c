// An HTTP server that sheds load. Four requests are worked on at once, and one that cannot be
// begun within a second gets a 503. The limiter learns by itself that reports take longer.
//
//   deno run --allow-net --unstable-no-legacy-abort examples/shedding_server.ts
//   curl localhost:8000/reports/7

import { Limiter } from "../queue.ts";

/** Stands in for the real work. */
async function handler(request: Request): Promise<Response> {
  await new Promise((resolve) => setTimeout(resolve, request.url.includes("/reports/") ? 400 : 30));
  return new Response("done\n");
}

const limiter = new Limiter({ concurrency: 4, within: 1000 });
Deno.serve({ hostname: "127.0.0.1", port: Number(Deno.args[0] ?? 8000) }, limiter.wrap(handler));
