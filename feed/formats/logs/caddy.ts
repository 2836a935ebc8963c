// Caddy stamps a request when it ends, and counts `duration` in seconds, unless that has a unit.

import { isObject } from "../../../model/field_names.ts";
import { parseLength } from "../../../model/length.ts";
import type { FieldTest } from "../../../model/log.ts";
import { durationAt, type Fields, has, type LogFormat, stampOf } from "./log_format.ts";

/** The loggers of errors and of the proxy repeat a request, duration and all. */
const IS_ACCESS: FieldTest = {
  field: "logger",
  passes: (logger) => typeof logger !== "string" || logger.startsWith("http.log.access"),
};

export const caddy: LogFormat = {
  name: "caddy",
  recogniseRecord(record) {
    const { ts, duration, request, logger } = record as Fields;
    const stamp = stampOf("ts", ts, "end", typeof ts === "number" ? false : undefined);
    if (!stamp || duration === undefined || !isObject(request) || !IS_ACCESS.passes(logger)) {
      return undefined;
    }
    const hasUnit = parseLength(String(duration))?.inSeconds;
    const took = hasUnit
      ? { length: "duration", words: "duration, in its own unit" }
      : durationAt("duration", "s");
    return {
      name: "caddy",
      stamp,
      took,
      by: "request.uri:route",
      requests: [IS_ACCESS, has("duration")],
    };
  },
};
