// Sends a load through a real HAProxy, gives its log to `advise`, pastes the lines that it prints into
// the backend, and sends the load again.
import assert from "node:assert/strict";
import { freePort, pause, untilListening } from "../support/ports.js";
import { seeded } from "../support/random.js";
import { loadOf, shareOnTime, workers } from "../support/services.js";
import { inFolder } from "../support/shell.js";

const LOAD = loadOf(seeded(1), 4, [[12, 0.5], [7, 1.7], [14, 0.4]]);

const configOf = (port, app, advice) => `
global
  log stdout local0
defaults
  mode http
  log global
  option httplog
  timeout client 60s
  timeout server 60s
  timeout connect 9s
frontend web
  bind 127.0.0.1:${port}
  default_backend app
backend app
${advice}
  server one 127.0.0.1:${app}
`;

const startProxy = (cwd) =>
  new Deno.Command("bash", {
    args: ["-c", "PATH=$PATH:/usr/sbin; exec haproxy -db -f config >log"],
    cwd,
  }).spawn();

/** Gives the share that the clients had on time, and leaves HAProxy's log in the folder. */
async function sendThrough(folder, advice) {
  const service = workers({ sleep: pause }, 4);
  const app = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async ({ headers }) => {
    await service.serve(Number(headers.get("work")));
    return new Response("done");
  });
  const port = freePort();
  await Deno.writeTextFile(`${folder}/config`, configOf(port, app.addr.port, advice));
  const proxy = startProxy(folder);
  try {
    await untilListening(port);
    return shareOnTime(
      await Promise.all(LOAD.map(async ({ url, arrival, work }) => {
        await pause(arrival);
        const began = performance.now();
        const response = await fetch(`http://127.0.0.1:${port}${url}`, { headers: { work } });
        await response.text();
        return { status: response.status, took: performance.now() - began };
      })),
    );
  } finally {
    proxy.kill("SIGTERM");
    await proxy.status;
    await app.shutdown();
  }
}

Deno.test("the printed lines bring what they promise in a real HAProxy", () =>
  inFolder({}, async (sh, folder) => {
    const before = await sendThrough(folder, "");
    const page = await sh.ok("punctual advise log --within 1s --summary advice");
    const { haproxy, jobs } = JSON.parse(await sh.ok("cat advice"));
    const promised = haproxy.accepted / jobs;
    const measured = await sendThrough(folder, page.slice(page.indexOf("# In the backend")));
    const shares = JSON.stringify({ before, promised, measured });
    console.log(shares);
    assert.ok(Math.abs(measured - promised) < 0.03 && measured > before + 0.2, shares);
  }));

Deno.test("a real HAProxy gives each path the class of its own route", () =>
  inFolder({}, async (sh, folder) => {
    const log = await sh.ok("gzip -dc $ROOT/examples/access.log.gz");
    const paths = log.replace(/\/products\/\d+/g, "/cart/add").replaceAll("/reports/", "/cart/");
    const templates = paths.replace(
      /^(.*"GET (\/cart\/add|\/cart\/|\/search).*)$/gm,
      (_, line, route) => `${line} route=${route.replace(/\/$/, "/:itemId")}`,
    );
    for (const [text, options] of [[paths, ""], [templates, "--by route"]]) {
      await Deno.writeTextFile(`${folder}/log`, text);
      const { haproxy } = JSON.parse(
        await sh.ok(`punctual advise log --within 1s --for haproxy --emit summary ${options}`),
      );
      const answer =
        'http-request return status 200 content-type text/plain lf-string "%[prio_class]"';
      const port = freePort();
      await Deno.writeTextFile(
        `${folder}/config`,
        configOf(port, freePort(), [...haproxy.lines, answer].join("\n")),
      );
      const proxy = startProxy(folder);
      try {
        await untilListening(port);
        const classOf = async (path) =>
          Number(await (await fetch(`http://127.0.0.1:${port}${path}`)).text());
        const [quick, slow, other] = await Promise.all(
          ["/cart/add", "/cart/17", "/about"].map(classOf),
        );
        assert.ok(quick < 0 && slow > 0 && other === 0, haproxy.lines.join("\n"));
      } finally {
        proxy.kill("SIGTERM");
        await proxy.status;
      }
    }
  }));
