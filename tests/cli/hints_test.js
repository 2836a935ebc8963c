// Each error that offers a command: pasted as it is, that command must read the file.
import assert from "node:assert/strict";
import { DIALECTS, logOf, ROUGH_DIALECTS, servedRequests } from "../support/logs.js";
import { seeded } from "../support/random.js";
import { inFolder } from "../support/shell.js";

const REQUESTS = servedRequests(seeded(1), 30, 3);
const log = (name) => logOf(DIALECTS[name] ?? ROUGH_DIALECTS[name], REQUESTS);
const timed = (key, took) => `{"t":"2026-03-01T10:00:00Z","${key}":${took}}\n`.repeat(30);
const BY_HAND = "FILE --release t --within 1h --unweighted --length";

for (
  const [name, file, args, hint] of [
    ...["nginx with pairs", "haproxy", "alb", "iis", "caddy", "pino"].map((
      name,
    ) => [name, log(name), "FILE", /--format/]),
    ["a piped log", log("envoy"), "<FILE", /cat FILE \| punctual/],
    ["the wrong format", log("haproxy"), "FILE --format caddy --within 1h", /looks like haproxy/],
    [
      "Apache's log as nginx's",
      log("apache with a virtual host"),
      "FILE --format nginx --within 1h",
      /looks like apache/,
    ],
    ["no time limit", log("traefik"), "FILE --format auto", /--within/],
    [
      "no durations",
      log("nginx with a duration").replace(/ \S+$/gm, ""),
      "FILE --format auto --within 1h",
      /\$request_time/,
    ],
    ["seconds", timed("request_time", 0.057), `${BY_HAND} request_time`, /request_time:s\b/],
    ["nanoseconds", timed("Duration", 57000000), `${BY_HAND} Duration`, /Duration:ns\b/],
    ["milliseconds", timed("took_ms", 0.5), `${BY_HAND} took_ms`, /took_ms:ms\b/],
  ]
) {
  Deno.test(`the hint for ${name} works when it is pasted`, () =>
    inFolder({ FILE: file }, async (sh) => {
      const { code, err } = await sh(`punctual ${args}`);
      assert.equal(code, 1);
      assert.match(err, hint);
      assert.doesNotMatch(err, /--skip-invalid/);
      const [command] = /(cat FILE \| )?punctual [^:\n]*(:\w+)?[^:\n]*$/m.exec(err);
      assert.match(await sh.ok(`${command} --emit summary`), /"jobs":30,/);
    }));
}

Deno.test("several files are one log, unless they keep their times in different ways", () =>
  inFolder({ a: log("haproxy"), b: log("envoy"), c: log("pino"), empty: "" }, async (sh) => {
    assert.match(
      await sh.ok("gzip b; punctual a empty b.gz --format auto --within 1h --emit summary"),
      /"jobs":60,/,
    );
    assert.match((await sh("punctual a c --format auto --within 1h")).err, /c:1: .*another way/);
  }));
