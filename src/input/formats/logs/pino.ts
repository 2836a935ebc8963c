// pino-http and Fastify stamp a request when it ends, and count `responseTime` in milliseconds.

import { routeOf } from "../../../base/kinds.ts";
import type { Log } from "../log.ts";
import { durationAt, fieldIn, type Fields, has, type LogFormat, stampOf } from "./log_format.ts";

/** The URLs of so many requests are kept until they end. */
const MOST_OPEN = 100_000;

export const pino: LogFormat = {
  name: "pino",
  aliases: ["fastify"],
  recogniseRecord(record) {
    const stamp = stampOf("time", fieldIn(record, "time"), "end");
    if (stamp === undefined || !("responseTime" in record)) return undefined;
    const log = {
      name: "pino",
      stamp,
      took: durationAt("responseTime", "ms"),
      by: "req.url:route",
      requests: [has("responseTime")],
    };
    return "reqId" in record && !("req" in record) ? { ...log, ...joinedByRequestId() } : log;
  },
};

/** Fastify has a request's URL only in an earlier record, with the same `reqId`. */
function joinedByRequestId(): Partial<Log> {
  const routes = new Map<string, string>();
  let route: string | undefined;
  function isRequest(record: Fields): boolean {
    const id = `${record.hostname} ${record.pid} ${record.reqId}`;
    const url = fieldIn(record, "req.url");
    if (typeof url === "string") routes.set(id, routeOf(url));
    if (routes.size > MOST_OPEN) routes.clear();
    if (!("responseTime" in record)) return false;
    route = routes.get(id);
    routes.delete(id);
    return true;
  }
  return { requests: [{ field: isRequest, passes: Boolean }], by: () => route };
}
