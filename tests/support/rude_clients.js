// Starts the server that its argument names, with a limiter in front, and sends it clients that leave
// at every stage. It fails unless each request is counted once and every worker comes back.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { connect } from "node:net";
import process from "node:process";
import { Limiter } from "@punctual/schedule/queue";

const [name, mode] = process.argv.slice(2);
const HOST = "127.0.0.1";
const limiter = new Limiter({
  concurrency: 2,
  within: "1h",
  cancel: mode === "cancel",
  observeOnly: mode === "observeOnly",
});
const options = {
  routes: ["/hurried/** within=30ms"],
  bypass: ({ url }) => url.endsWith("/health"),
  untilBodyEnds: true,
};

/** What the handlers that are told to hold wait for. */
let open;
const gate = new Promise((resolve) => {
  open = resolve;
});

async function fetchHandler(request) {
  if (request.url.endsWith("/hold")) await gate;
  if (request.url.endsWith("/fail")) return new Response("no", { status: 500 });
  if (!request.url.endsWith("/stream")) return new Response(`${(await request.text()).length}`);
  const start = (controller) => controller.enqueue(new TextEncoder().encode("first"));
  return new Response(new ReadableStream({ start }));
}

async function nodeHandler(request, response) {
  if (request.url.endsWith("/hold")) await gate;
  if (request.url.endsWith("/fail")) response.statusCode = 500;
  if (request.url.endsWith("/stream")) return void response.write("first");
  let length = 0;
  for await (const chunk of request.method === "POST" ? request : []) length += chunk.length;
  response.end(`${length}`);
}

async function portOf(server) {
  if (!server.listening) await once(server, "listening");
  return server.address().port;
}

const SERVERS = {
  Deno: () =>
    Deno.serve({ hostname: HOST, port: 0, onListen() {} }, limiter.wrap(fetchHandler, options)).addr
      .port,
  async Hono() {
    const app = new (await import("hono")).Hono().all("*", ({ req }) => fetchHandler(req.raw));
    const { serve } = await import("@hono/node-server");
    return portOf(serve({ fetch: limiter.wrap(app.fetch, options), hostname: HOST, port: 0 }));
  },
  Node() {
    const limit = limiter.middleware(options);
    const server = createServer((request, response) =>
      limit(request, response, () => nodeHandler(request, response))
    );
    return portOf(server.listen(0, HOST));
  },
  async Express() {
    const app = (await import("express")).default();
    return portOf(app.use(limiter.middleware(options)).use(nodeHandler).listen(0, HOST));
  },
  async Fastify() {
    const app = (await import("fastify")).default();
    app.addHook("onRequest", limiter.middleware(options));
    app.addContentTypeParser("text/plain", (_, __, done) => done(null));
    app.all("*", (request, reply) => void nodeHandler(request.raw, reply.hijack().raw));
    await app.listen({ port: 0, host: HOST });
    return portOf(app.server);
  },
};

const port = await SERVERS[name]();
const ask = async (path, init) => {
  const response = await fetch(`http://${HOST}:${port}${path}`, init);
  return `${response.status} ${await response.text()}`;
};
const inside = () => limiter.size + limiter.pending;

async function until(holds) {
  while (!holds()) await new Promise((resolve) => setTimeout(resolve, 2));
}

/** Sends requests on one connection, without waiting for their answers. */
function send(...paths) {
  const socket = connect(port, HOST).on("error", () => {});
  socket.write(paths.map((path) => `GET ${path} HTTP/1.1\r\nHost: shop\r\n\r\n`).join(""));
  return socket;
}

assert.equal(await ask("/upload", { method: "POST", body: "x".repeat(5e6) }), "200 5000000");
assert.match(await ask("/fail"), /^500/);

// A body that has begun holds its worker until its client leaves.
const reader = send("/stream");
await once(reader, "data");
await until(() => inside() === 1);
reader.destroy();
await limiter.onIdle();

// Two run, and one waits. Deno reads a pipelined request only after the one before it.
const leavers = name === "Deno" ? [send("/hold"), send("/hold")] : [send("/hold", "/hold")];
await until(() => inside() === 2);
leavers.push(send("/hold"));
await until(() => inside() === 3);
assert.equal(await ask("/health"), "200 0");
assert.match(await ask("/hurried/a"), mode === "observeOnly" ? /^200/ : /^503/);
for (const socket of leavers.reverse()) socket.destroy();
await until(() => limiter.size === 0);
open();
await limiter.onIdle();

const { kinds } = limiter.stats();
const countOf = ({ onTime, late, failed, aborted, refused }) =>
  onTime + late + failed + aborted + refused;
assert.deepEqual(
  kinds.map((kind) => `${kind.kind} ${countOf(kind)}`),
  ["/upload 1", "/fail 1", "/stream 1", "/hold 3", "/hurried/** 1"],
);
assert.equal(kinds[1].failed, 1);
process.exit();
