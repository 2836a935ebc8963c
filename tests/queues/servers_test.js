// The limiter in front of handlers. `tests/extras/limiter.js` has the real frameworks.
import assert from "node:assert/strict";
import { EventEmitter } from "node:events";
import { Limiter } from "../../queue.ts";
import { POLICY_NAMES } from "../../src/queues/policies.ts";
import { withFakeClock } from "../support/fake_clock.js";
import { forSeeds } from "../support/random.js";

/** A request to a wrapped handler, whose body is read, cancelled, broken or left with its client. */
function fetchOnce(limiter, random, clock) {
  const client = new AbortController();
  const how = random.pick(["throws", "empty", "read", "cancelled", "broken", "left"]);
  const handler = limiter.wrap(async () => {
    await clock.sleep(random.below(8));
    if (how === "throws") throw new Error("in a handler");
    const body = new ReadableStream({
      async pull(controller) {
        await clock.sleep(2);
        if (how === "broken") controller.error(new Error("in a body"));
        if (how === "read") controller.close();
      },
    }, { highWaterMark: 0 });
    return new Response(how === "empty" ? null : body, { status: random.pick([200, 500]) });
  }, { untilBodyEnds: random() < 0.8 });
  if (how === "left" || random() < 0.2) clock.sleep(random.below(30)).then(() => client.abort());
  const method = random.pick(["GET", "GET", "HEAD"]);
  return handler(new Request("http://shop/", { method, signal: client.signal }))
    .then(({ body, status }) => {
      if (status === 503 || how === "left" || method === "HEAD") return;
      return how === "cancelled" ? body.cancel() : body?.getReader().read();
    })
    .catch((error) => assert.match(error.message, /^in a/));
}

/** The same for middleware. A response closes once it has ended, or its client has left. */
function passOnce(limiter, random, clock) {
  const socket = new EventEmitter();
  const response = Object.assign(new EventEmitter(), { socket, statusCode: 200, writeHead() {} });
  const close = () => Object.assign(response, { destroyed: true }).emit("close");
  response.end = () => {
    assert.ok(!response.writableEnded);
    response.writableEnded = true;
    clock.sleep(1).then(close);
  };
  const isAnswered = random() < 0.7;
  if (!isAnswered || random() < 0.2) clock.sleep(random.below(30)).then(close);
  if (random() < 0.1) close();
  limiter.middleware()({ url: "/", socket }, response, () => {
    if (isAnswered) clock.sleep(random.below(8)).then(response.end);
  });
}

Deno.test("each request is counted once and gives its worker back, whatever its client does", () =>
  forSeeds(200, (random) =>
    withFakeClock(async (clock) => {
      const limiter = new Limiter({
        concurrency: random.pick([1, 3, "auto"]),
        within: 10,
        policy: random.pick(POLICY_NAMES),
        cancel: random() < 0.5,
        observeOnly: random() < 0.2,
      });
      const answers = [];
      while (answers.length < 40) {
        answers.push(random.pick([fetchOnce, passOnce])(limiter, random, clock));
        await clock.passTo(clock.now + random.below(4));
      }
      await clock.passTo(Infinity);
      await Promise.all(answers);
      const { waiting, running, kinds: [{ onTime, late, failed, aborted, refused }] } = limiter
        .stats();
      assert.deepEqual([waiting, running, onTime + late + failed + aborted + refused], [0, 0, 40]);
    })));

Deno.test("under cancel, a request can still be upgraded to a WebSocket", async () => {
  const limiter = new Limiter({ within: "1h", cancel: true });
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    limiter.wrap((request) => {
      const { socket, response } = Deno.upgradeWebSocket(request);
      socket.onopen = () => socket.close(4000);
      return response;
    }, { untilBodyEnds: true }),
  );
  const client = new WebSocket(`ws://127.0.0.1:${server.addr.port}`);
  const { code } = await new Promise((resolve) => client.addEventListener("close", resolve));
  await server.shutdown();
  assert.deepEqual([code, limiter.pending], [4000, 0]);
});

Deno.test("under cancel, the request's signal aborts at the deadline", () =>
  withFakeClock(async (clock) => {
    let abortedAt;
    const handler = new Limiter({ within: 50, cancel: true }).wrap(async ({ signal }) => {
      await new Promise((resolve) => signal.addEventListener("abort", resolve));
      abortedAt = clock.now;
      throw signal.reason;
    });
    const answer = handler(new Request("http://shop/"));
    await clock.passTo(100);
    assert.deepEqual([abortedAt, (await answer).status], [50, 503]);
  }));
