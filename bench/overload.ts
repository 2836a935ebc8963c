// Plays the example log's requests at real HTTP servers, at their own pace, and prints what each
// queue got on time beside what the replay promised. It takes a minute.

import PQueue from "p-queue";
import { advise, Limiter, scheduleFeed } from "../mod.ts";

type Handler = (request: Request) => Promise<Response>;

const WORKERS = 4;
const LIMIT = 1000;
const LOG = await Deno.readFile(new URL("../examples/access.log.gz", import.meta.url));

const sleep = (ms: number) => new Promise<void>((resolve) => setTimeout(resolve, ms));

/** The work is a wait, which the queue cannot see. A timer rings about a millisecond late. */
async function work(request: Request): Promise<Response> {
  await sleep(Number(request.headers.get("work")) - 1);
  return new Response("done");
}

function behindPQueue(drops: boolean): Handler {
  const queue = new PQueue({ concurrency: WORKERS });
  return (request) => {
    const deadline = performance.now() + LIMIT;
    const isDropped = () => drops && performance.now() >= deadline;
    return queue.add(() =>
      isDropped() ? Promise.resolve(new Response(null, { status: 503 })) : work(request)
    );
  };
}

function behindLimiter(policy: "shed" | "adaptive"): Handler {
  return new Limiter({ concurrency: WORKERS, within: LIMIT, policy }).wrap(work);
}

/** With a worker for each, the requests start as they come, and their lengths have no waiting. */
const requests = (await Array.fromAsync(scheduleFeed([LOG], {
  format: "auto",
  servedBy: "auto",
  within: "1h",
  machines: 1000,
  policy: "fifo",
}))).map(({ start, end, job }) => ({
  url: job.url,
  arrival: new Date(start as string).getTime(),
  length: new Date(end as string).getTime() - new Date(start as string).getTime(),
}));

/** The requests whose client had the whole answer within the limit. */
async function countOnTime(handler: Handler): Promise<number> {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, handler);
  const answers = await Promise.all(requests.map(async ({ url, arrival, length }) => {
    await sleep(arrival - requests[0].arrival);
    const began = performance.now();
    const response = await fetch(`http://127.0.0.1:${server.addr.port}${url}`, {
      headers: { work: String(length) },
    });
    await response.text();
    return response.ok && performance.now() - began <= LIMIT;
  }));
  await server.shutdown();
  return answers.filter(Boolean).length;
}

const SIDES = [
  { queue: "p-queue", policy: "fifo", handler: behindPQueue(false) },
  { queue: "p-queue, skipping what has expired", policy: "fifo-drop", handler: behindPQueue(true) },
  { queue: "Limiter, shed", policy: "shed", handler: behindLimiter("shed") },
  { queue: "Limiter, adaptive", policy: "adaptive", handler: behindLimiter("adaptive") },
];
const { queues } = await advise([LOG], { within: `${LIMIT}ms` });
const percent = (count: number) => `${(100 * count / requests.length).toFixed(1)}%`;
console.table(
  await Promise.all(SIDES.map(async ({ queue, policy, handler }) => ({
    queue,
    promised: percent(queues.find((line) => line.policy === policy)!.accepted),
    measured: percent(await countOnTime(handler)),
  }))),
);
