// What in a log is no request to the service, and no instance of it.
import assert from "node:assert/strict";
import { advise } from "../../mod.ts";

const adviceOn = (lines) => advise([`${lines.join("\n")}\n`], { within: "1s" });
const seconds = Array.from({ length: 30 }, (_, second) => String(second).padStart(2, "0"));

const istio = (second, cluster, status = 200) =>
  `[2026-03-01T12:00:${second}.100Z] "GET /a HTTP/1.1" ${status} - via_upstream - "-" 0 120 20 19 ` +
  `"-" "load" "id" "shop" "10.0.0.9:9080" ${cluster} 10.0.0.7:50001 10.0.0.7:8080 10.0.0.1:1381 - -`;

Deno.test("Istio's outbound requests are passed over in a sidecar's log, and never in a gateway's", async () => {
  const outbound = seconds.map((second) => istio(second, "outbound|9080||shop"));
  for (const cluster of ["-", "BlackHoleCluster"]) {
    assert.equal((await adviceOn([...outbound, istio("31", cluster, 404)])).jobs, 31);
  }
  assert.equal((await adviceOn([...outbound, istio("31", "inbound|9080||")])).jobs, 1);
});

Deno.test("HAProxy's own pages are no instance", async () => {
  const line = (second, server, took = 20) =>
    `127.0.0.1:5000 [01/Mar/2026:12:00:${second}.100] web app/${server} 0/0/0/${took}/${took} 200 120 - - ---- ` +
    `1/1/0/0/0 0/0 "GET /a HTTP/1.1"`;
  const servers = ["one", "<STATS>", "<PROMEX>", "<CACHE>"];
  const lines = seconds.flatMap((second) => servers.map((server) => line(second, server)));
  const burst = Array.from({ length: 40 }, (_, place) => line("40", "one", 100 * (place + 1)));
  assert.equal((await adviceOn([...lines, ...burst])).service.instances, 1);
});

Deno.test("JMeter's parts are known by their thread, whatever comes between", async () => {
  const row = (label, thread) =>
    `1772359200000,90,${label},200,OK,Users 1-${thread},text,true,,512,90,1,1,http://shop/,9,0,0`;
  const rows = [
    row("Home", 1),
    row("Find", 2),
    row("Home-0", 1),
    row("Find-0", 2),
    row("Home-1", 3),
  ];
  assert.equal((await adviceOn(rows)).jobs, 3);
});
