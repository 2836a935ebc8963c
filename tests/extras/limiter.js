// Runs the recipes of docs/limiter.md on Node, from the built package and with the real frameworks,
// and weighs a limiter's memory over ten million tasks.

import assert from "node:assert/strict";
import { inFolder, ROOT } from "../support/shell.js";

const page = await Deno.readTextFile(`${ROOT}docs/limiter.md`);
const recipeFor = (name) =>
  new RegExp(`### ${name}\n.*?\`\`\`js ignore\n(.*?)\`\`\``, "s").exec(page)[1];

/** For each framework: how to start the recipe's app on a free port. */
const LISTEN = {
  Hono:
    `const server = (await import("@hono/node-server")).serve({ fetch: handler, port: 0, hostname: "127.0.0.1" });`,
  Express: `const server = app.listen(0, "127.0.0.1");`,
  Fastify: `await app.listen({ port: 0, host: "127.0.0.1" }); const { server } = app;`,
};

/** Holds the workers, lets one client leave and one request expire, and prints what came of each. */
const CLIENT = `
import { once } from "node:events";
const gate = {};
gate.promise = new Promise((resolve) => gate.resolve = resolve);
const worked = [];
async function loadItem(id) { worked.push(id); await gate.promise; return { id }; }
if (!server.listening) await once(server, "listening");
const until = async (holds) => { while (!holds()) await new Promise(setImmediate); };
const ask = (id, signal) => globalThis.fetch("http://127.0.0.1:" + server.address().port + "/items/" + id, { signal });
const held = [1, 2, 3, 4].map((id) => ask(id));
await until(() => limiter.pending === 4);
const leaver = new AbortController();
ask(5, leaver.signal).catch(() => {});
await until(() => limiter.size === 1);
const refusal = ask(6);
await until(() => limiter.size === 2);
leaver.abort();
await until(() => limiter.size < 2);
const waitingAfterLeaving = limiter.size;
const refused = await refusal;
gate.resolve();
const bodies = await Promise.all(held.map(async (answer) => (await answer).json()));
console.log(JSON.stringify([waitingAfterLeaving, refused.status, refused.headers.get("retry-after"), bodies[0], worked.sort()]));
process.exit();
`;

const MEMORY = `
import { Limiter } from "@punctual/schedule/queue";
const limiter = new Limiter({ concurrency: 8, within: 60_000, cancel: true, onOutcome() {} });
const { signal } = new AbortController();
let made = 0;
async function bytesAfter(count) {
  const caller = async () => { while (made < count) await limiter.run(async () => {}, { signal, kind: made++ }); };
  await Promise.all(Array.from({ length: 64 }, caller));
  gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
console.log(-await bytesAfter(1e6) + await bytesAfter(1e7));
`;

/** One task runs past its deadline and holds the only worker, so that a second is refused. */
const FASTIFY = `
import { Limiter } from "@punctual/schedule/queue";
import Fastify from "fastify";
const limiter = new Limiter({ concurrency: 1, within: 200, cancel: true });
const app = Fastify();
app.addHook("onRequest", async (_, reply) => void reply.header("access-control-allow-origin", "*"));
app.addHook("onRequest", limiter.middleware({ within: (request) => request.query.within }));
app.get("/", ({ signal }) => new Promise((resolve) => signal.addEventListener("abort", () => resolve(signal.reason.name))));
const address = await app.listen({ port: 0, host: "127.0.0.1" });
const held = fetch(address + "?within=1s");
while (limiter.pending === 0) await new Promise(setImmediate);
const refused = await fetch(address);
console.log(refused.status + " " + refused.headers.get("access-control-allow-origin"), await (await held).text());
process.exit();
`;

Deno.test("the limiter, from the built package on Node", (t) =>
  inFolder({ "memory.mjs": MEMORY, "fastify.mjs": FASTIFY }, async (sh, folder) => {
    await sh.ok(`
      cp "$ROOT/package.json" .; ln -s "$ROOT/node_modules" .
      cd "$ROOT"; npx tsc -p tsconfig.npm.json --outDir ${folder}/dist`);
    for (const [name, listen] of Object.entries(LISTEN)) {
      await t.step(`the recipe for ${name}`, async () => {
        await Deno.writeTextFile(`${folder}/app.mjs`, recipeFor(name) + listen + CLIENT);
        assert.deepEqual(JSON.parse(await sh.ok("timeout 60 node app.mjs")), [1, 503, "1", {
          id: "1",
        }, ["1", "2", "3", "4"]]);
      });
    }
    await t.step(
      "under Fastify a handler has the limiter's signal, and a refusal the plug-ins' headers",
      async () => {
        assert.equal(await sh.ok("timeout 20 node fastify.mjs"), "503 * TimeoutError\n");
      },
    );
    await sh.ok('cp "$ROOT/tests/support/rude_clients.js" .');
    for (const server of ["Deno", "Node", "Express", "Fastify", "Hono"]) {
      await t.step(`clients that leave ${server} early leak no worker`, async () => {
        const runtime = server === "Deno" ? "deno run -A --unstable-no-legacy-abort" : "node";
        for (const mode of ["plain", "cancel", "observeOnly"]) {
          await sh.ok(`timeout 20 ${runtime} rude_clients.js ${server} ${mode}`);
        }
      });
    }
    await t.step("memory is flat with one signal and endless kinds", async () => {
      const growth = Number(await sh.ok("NO_COLOR=1 node --expose-gc memory.mjs"));
      assert.ok(growth < 1e6, `${growth} bytes more`);
    });
  }));
