// What the adviser takes for a request, for a failure and for a kind.
import assert from "node:assert/strict";
import { advise, Limiter } from "../../mod.ts";
import { parseRoute, ruleFor } from "../../src/base/routes.ts";
import { DIALECTS, EPOCH, logOf, servedRequests } from "../support/logs.js";
import { forSeeds, seeded } from "../support/random.js";
import { accessLog } from "../support/services.js";
import { inFolder } from "../support/shell.js";

const calm = (count, more = () => {}) =>
  Array.from(
    { length: count },
    (_, at) => ({ url: "/a", arrival: 500 * at, took: 20 + at % 7, status: 200, ...more(at) }),
  );
const countsOf = async (log) => {
  const { jobs, observed, failed, passedOver } = await advise(log, { within: "1s" });
  return { jobs, observed, failed, passedOver };
};

Deno.test("a status is a failure, a success or no request", async () => {
  const statuses = [500, 503, 504, 408, 429, 460, 499, 304, 404, 101];
  const log = accessLog(calm(200, (at) => ({ status: statuses[at - 50] ?? 200 })));
  assert.deepEqual(await countsOf(log), { jobs: 199, observed: 192, failed: 7, passedOver: 1 });
});

/** For each dialect: how one of its lines is changed into a failure that has no such status. */
const FAILURES = [
  ["alb", (line) => line.replace(/0\.001 \S+ 0\.000 200 200/, "-1 -1 -1 502 -")],
  ["heroku", (line) =>
    line.replace("at=info", 'at=error code=H11 desc="Backlog too deep"')
      .replace(/connect=.*/, "connect= service= status=503 bytes=")],
  ["jmeter", (line) => line.replace(",true,", ",false,")],
];

for (const [name, failed] of FAILURES) {
  Deno.test(`${name}: its own kind of failure is demand, and never on time`, async () => {
    const lines = logOf(DIALECTS[name], calm(200, (at) => ({ arrival: EPOCH + 500 * at })))
      .split("\n").map((line, at) => at === 50 ? failed(line) : line);
    assert.deepEqual(
      await countsOf([lines.join("\n")]),
      { jobs: 200, observed: 199, failed: 1, passedOver: 0 },
    );
  });
}

Deno.test("Heroku's connect time counts towards the limit", async () => {
  const log = logOf(DIALECTS.heroku, calm(200, (at) => ({ arrival: EPOCH + 500 * at })));
  assert.equal((await countsOf([log.replace("connect=0ms", "connect=990ms")])).observed, 199);
});

Deno.test("a request that Fastify began and never ended has failed", async () => {
  const lines = calm(200).flatMap(({ url, arrival, took }, at) => {
    const line = (time, rest) =>
      `${JSON.stringify({ level: 30, time: EPOCH + time, pid: 1, reqId: `req-${at}`, ...rest })}\n`;
    return [
      line(arrival, { req: { method: "GET", url }, msg: "incoming request" }),
      at === 50 ? "" : line(arrival + took, {
        res: { statusCode: 200 },
        responseTime: took,
        msg: "request completed",
      }),
    ];
  });
  const { jobs, observed, failed } = await countsOf([lines.join("")]);
  assert.deepEqual([jobs, observed, failed], [200, 199, 1]);
});

Deno.test("a sidecar's outbound calls are no requests, but a gateway's are", async () => {
  const outbound = logOf(DIALECTS.istio, calm(150, (at) => ({ arrival: EPOCH + 500 * at })));
  const inbound = outbound.replaceAll("outbound|", "inbound|");
  assert.equal((await countsOf([outbound])).jobs, 150);
  assert.deepEqual(
    await countsOf([inbound + outbound]),
    { jobs: 150, observed: 150, failed: 0, passedOver: 150 },
  );
});

Deno.test("a route's pattern matches as the same regular expression does", () =>
  forSeeds(2000, (random) => {
    const pathOf = (segments) =>
      `/${random.list(random.below(4) + 1, () => random.pick(segments)).join("/")}`;
    const pattern = pathOf(["g", "h", "gh", "*", "g*", "*h*", "**"]);
    const path = pathOf(["g", "h", "gh", "ghg"]);
    const expression = pattern.replace(
      /\/\*\*|\*/g,
      (star) => star === "*" ? "[^/]*" : "(/[^/]*)*",
    );
    assert.equal(
      ruleFor([parseRoute(pattern)], `${path}?x=/g`) !== undefined,
      new RegExp(`^${expression}$`).test(path),
    );
  }));

Deno.test("a route has its own limit, and the first that matches counts", async () => {
  const log = accessLog(calm(200, (at) => ({ url: `/x/${"pq"[at % 2]}`, took: 1500 })));
  const { kinds } = await advise(log, { within: "1s", route: ["/x/p within=2s", "/x/*"] });
  assert.deepEqual(kinds.map(({ kind, observed }) => [kind, observed]), [["/x/p", 100], [
    "/x/*",
    0,
  ]]);
});

Deno.test("slugs are one kind, and the printed routes give a limiter the same kinds", async () => {
  const requests = servedRequests(seeded(1), 1200, 4)
    .map((request) => ({ ...request, url: request.url.replace("/items/", "/items/sku-") }));
  const log = logOf(DIALECTS["nginx's JSON"], requests);
  const { kinds } = await advise([log], { within: "1s" });
  const page = await inFolder({ log }, (sh) => sh.ok("punctual advise log --within 1s"));
  const routes = JSON.parse(/routes: (\[.*?),\s*\]/s.exec(page)[1] + "]");
  const limiter = new Limiter();
  const handler = limiter.wrap(() => new Response(), { routes });
  for (const { url } of requests) await handler(new Request(`http://shop${url}`));
  assert.deepEqual(kinds.map(({ kind }) => kind).sort(), ["/export/:id", "/items/*", "/search"]);
  assert.deepEqual(
    limiter.stats().kinds.map(({ kind, onTime }) => [kind, onTime]).sort(),
    kinds.map(({ kind, jobs }) => [kind, jobs]).sort(),
  );
});

Deno.test("a route that HAProxy would not read as plain text stays out of its lines", async () => {
  const requests = servedRequests(seeded(1), 1200, 4)
    .map((request) => ({ ...request, url: request.url.replace("/search", "/s$(x)}'") }));
  const { haproxy } = await advise([logOf(DIALECTS.haproxy, requests)], { within: "1s" });
  assert.deepEqual([haproxy.maxconn, haproxy.lines.length], [4, 3]);
  assert.doesNotMatch(haproxy.lines.join(), /\(x\)/);
});
