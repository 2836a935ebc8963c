// Caddy stamps a request when it ends. Its `duration` counts seconds with a fraction, unless
// `duration_format` makes that whole milliseconds, whole nanoseconds, or text with a unit.

import { isObject } from "../../../base/field_names.ts";
import { parseLength } from "../../../base/time/length.ts";
import type { Duration, FieldTest } from "../log.ts";
import { durationAt, type Fields, has, keyAmong, type LogFormat, stampOf } from "./log_format.ts";

/** The loggers of errors and of the proxy repeat a request, duration and all. */
const IS_ACCESS: FieldTest = {
  field: "logger",
  passes: (logger) => typeof logger !== "string" || logger.startsWith("http.log.access"),
};

/** No request is answered in fewer nanoseconds, and few services take so many milliseconds. */
const LEAST_NANOSECONDS = 10_000;
/** Fewer whole numbers than this may be seconds by chance. */
const FEWEST_WHOLE = 3;

export const caddy: LogFormat = {
  name: "caddy",
  needsSample: (record) => isRequest(record) && Number.isInteger((record as Fields).duration),
  recogniseRecord(record, { sample = [] }) {
    const { ts } = record as Fields;
    const stamp = stampOf("ts", ts, "end", typeof ts === "number" ? false : undefined);
    if (!stamp || !isRequest(record)) return undefined;
    const durations = [record, ...sample.filter(isRequest)].map((one) => (one as Fields).duration);
    const requests = [IS_ACCESS, has("duration")];
    const status = keyAmong(record, ["status"]);
    return {
      name: "caddy",
      stamp,
      took: tookOf(durations),
      by: "request.uri:route",
      status,
      requests,
    };
  },
  unreadable: {
    line: /\thttp\.log\.access\S*\t[^\t]*\t\{/,
    problem: "this is Caddy's console form, whose records have no time in them",
    hint: "Put `format json` in its `log` block.",
  },
};

function isRequest(record: object): boolean {
  const { duration, request, logger } = record as Fields;
  return duration !== undefined && isObject(request) && IS_ACCESS.passes(logger);
}

function tookOf(durations: unknown[]): Duration {
  if (parseLength(String(durations[0]))?.inSeconds) {
    return { length: "duration", words: "duration, in its own unit" };
  }
  if (!durations.every(Number.isInteger)) return durationAt("duration", "s");
  const median = Float64Array.from(durations as number[]).sort()[durations.length >> 1];
  const unit = median >= LEAST_NANOSECONDS ? "ns" : durations.length >= FEWEST_WHOLE ? "ms" : "s";
  const { length, words } = durationAt("duration", unit);
  return {
    length,
    words: `${words}, going by its size: check that against Caddy's duration_format`,
  };
}
