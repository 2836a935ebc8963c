// An HTTP server that sheds load with a DeadlineQueue. Each request gets exactly one answer: its
// result, or a 503 as soon as the queue knows that it cannot be served in time.
//
//   deno run --allow-net examples/shedding_server.ts
//   curl 'localhost:8000/?cost=200&weight=5'

import { DeadlineQueue } from "../mod.ts";

const WORKERS = 4;
/** Each request must be answered within this many milliseconds. */
const TIME_LIMIT = 1000;

interface Task {
  readonly deadline: number;
  /** The milliseconds that it is expected to take. */
  readonly cost: number;
  readonly weight: number;
  answer(response: Response): void;
}

/** Stands in for the real work. */
async function perform(task: Task): Promise<Response> {
  await new Promise((resolve) => setTimeout(resolve, task.cost));
  return new Response("done\n");
}

export function sheddingHandler(): (request: Request) => Response | Promise<Response> {
  const queue = new DeadlineQueue<Task>({
    machines: WORKERS,
    length: "cost",
    onLate: (task) => task.answer(new Response("too busy\n", { status: 503 })),
  });
  let busy = 0;

  async function work(): Promise<void> {
    busy++;
    for (let task = queue.pop(); task !== undefined; task = queue.pop()) {
      task.answer(await perform(task).catch(() => new Response("failed\n", { status: 500 })));
    }
    busy--;
  }

  return (request) => {
    // A real service would work these out from the route and the customer, and not ask the client.
    const query = new URL(request.url).searchParams;
    const cost = Number(query.get("cost") ?? 100);
    const weight = Number(query.get("weight") ?? 1);
    if (![cost, weight].every((figure) => figure >= 0 && figure < Infinity)) {
      return new Response("cost and weight must be numbers\n", { status: 400 });
    }
    return new Promise((answer) => {
      queue.push({ deadline: Date.now() + TIME_LIMIT, cost, weight, answer });
      if (busy < WORKERS) work();
    });
  };
}

if (import.meta.main) Deno.serve({ hostname: "127.0.0.1", port: 8000 }, sheddingHandler());
