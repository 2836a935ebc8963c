// pino-http and Fastify stamp a request when it ends, and count `responseTime` in milliseconds.

import { durationAt, fieldIn, has, type LogFormat, stampOf } from "./log_format.ts";

export const pino: LogFormat = {
  name: "pino",
  aliases: ["fastify"],
  recogniseRecord(record) {
    const stamp = stampOf("time", fieldIn(record, "time"), "end");
    if (stamp === undefined || !("responseTime" in record)) return undefined;
    return {
      name: "pino",
      stamp,
      took: durationAt("responseTime", "ms"),
      by: "req.url:route",
      requests: [has("responseTime")],
    };
  },
};
