// pino-http and Fastify stamp a request when it ends, and count `responseTime` in milliseconds.

import { routeOf } from "../../../base/kinds.ts";
import type { Log } from "../log.ts";
import {
  durationAt,
  fieldIn,
  type Fields,
  has,
  keyAmong,
  type LogFormat,
  stampOf,
} from "./log_format.ts";

/** So many requests are remembered until they end. */
const MOST_OPEN = 100_000;

export const pino: LogFormat = {
  name: "pino",
  aliases: ["fastify"],
  recogniseRecord(record, { isForAdvice }) {
    const stamp = stampOf("time", fieldIn(record, "time"), "end");
    const isFastify = "reqId" in record &&
      ("req" in record ? isForAdvice && hasBegun(record) : "responseTime" in record);
    if (stamp === undefined || !(isFastify || "responseTime" in record)) return undefined;
    return {
      name: "pino",
      stamp,
      took: durationAt("responseTime", "ms"),
      by: "req.url:route",
      status: isFastify ? "res.statusCode" : keyAmong(record, ["res.statusCode"]),
      instance: "hostname",
      requests: [has("responseTime")],
      ...isFastify && joinedByRequestId(isForAdvice),
    };
  },
};

function hasBegun(record: object): boolean {
  return (record as Fields).msg === "incoming request";
}

/** Fastify has a request's URL only in an earlier record, with the same `reqId`. If the client leaves, that is all it has. */
function joinedByRequestId(countsUnfinished = false): Partial<Log> {
  const open = new Map<string, Fields>();
  let route: string | undefined;
  function isRequest(record: Fields): boolean {
    const id = `${record.hostname} ${record.pid} ${record.reqId}`;
    if (typeof fieldIn(record, "req.url") === "string") open.set(id, record);
    if (open.size > MOST_OPEN && !countsUnfinished) open.clear();
    if (!("responseTime" in record)) return false;
    route = open.has(id) ? routeOf(fieldIn(open.get(id)!, "req.url") as string) : undefined;
    open.delete(id);
    return true;
  }
  const unfinished = () =>
    [...open.values()].filter(hasBegun).map((record) => ({ ...record, responseTime: 0 }));
  return {
    requests: [{ field: isRequest, passes: Boolean }],
    by: () => route,
    ...countsUnfinished && { unfinished },
  };
}
