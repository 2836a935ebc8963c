// Express in front of a pool of five connections to a real PostgreSQL, under bursts of overload. Prints
// the share on time behind each limiter. It needs Debian's postgresql, and takes five minutes.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import express from "express";
import PQueue from "p-queue";
import pg from "pg";
import { Limiter } from "../queue.ts";
import { pause } from "../tests/support/ports.js";
import { seeded } from "../tests/support/random.js";
import { loadOf, shareOnTime } from "../tests/support/services.js";

const CONNECTIONS = 5;
const LOAD = loadOf(seeded(1), CONNECTIONS, [[10, 0.5], [8, 1.6], [14, 0.5], [8, 1.5], [10, 0.5]]);

function pQueue(concurrency) {
  const queue = new PQueue({ concurrency });
  return (_, response, next) =>
    queue.add(() => {
      next();
      return once(response, "close");
    });
}

const limiter = (concurrency) => new Limiter({ concurrency, within: "1s" }).middleware();
const SIDES = {
  "no limiter": (_, __, next) => next(),
  "p-queue, told the pool's size": pQueue(CONNECTIONS),
  "Limiter, told the pool's size": limiter(CONNECTIONS),
  "Limiter, told 50": limiter(50),
  'Limiter, "auto"': limiter("auto"),
};

async function measure(pool, middleware) {
  const server = express().use(middleware).use(async (request, response) => {
    await pool.query("select pg_sleep($1)", [request.headers.work / 1000]);
    response.send("done");
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const answered = await Promise.all(LOAD.map(async ({ url, arrival, work }) => {
    await pause(arrival);
    const began = performance.now();
    const response = await fetch(`http://127.0.0.1:${server.address().port}${url}`, {
      headers: { work },
    });
    await response.text();
    return { status: response.status, took: performance.now() - began };
  }));
  server.close().closeAllConnections();
  return `${(100 * shareOnTime(answered)).toFixed(1)}%`;
}

/** Runs one of PostgreSQL's programs, which refuse to run as root. */
function postgres(command) {
  const script = `cd /; $(ls -d /usr/lib/postgresql/*/bin | tail -1)/${command}`;
  const [program, ...rest] = [
    ...Deno.uid() === 0 ? ["runuser", "-u", "nobody", "--"] : [],
    "sh",
    "-c",
    script,
  ];
  execFileSync(program, rest, { stdio: ["ignore", "ignore", "inherit"] });
}

const folder = await Deno.makeTempDir();
await Deno.chmod(folder, 0o777);
postgres(`initdb -D ${folder}/data -U bench -A trust`);
postgres(`pg_ctl -D ${folder}/data -l ${folder}/log -o "-h '' -k ${folder}" start`);
const pool = new pg.Pool({ host: folder, user: "bench", database: "postgres", max: CONNECTIONS });
try {
  const shares = {};
  for (const [name, middleware] of Object.entries(SIDES)) {
    shares[name] = await measure(pool, middleware);
  }
  console.table(shares);
} finally {
  await pool.end();
  postgres(`pg_ctl -D ${folder}/data stop`);
  await Deno.remove(folder, { recursive: true });
}
