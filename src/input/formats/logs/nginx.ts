// nginx stamps a request when it ends, and counts `$request_time` in seconds with three decimals.
// Its lines are the combined format with more after it, or JSON or LTSV under the usual names.

import { DOT } from "../../../base/text/ascii.ts";
import type { ValueTest } from "../../text/cells.ts";
import { durationIn } from "../../text/value_writers.ts";
import type { Line } from "../head.ts";
import type { Duration, Log } from "../log.ts";
import {
  type Context,
  durationAt,
  type Fields,
  has,
  keyAmong,
  type LogFormat,
  type LogReading,
  stampOf,
  tookFrom,
} from "./log_format.ts";
import { ltsv } from "./ltsv.ts";
import { type Tail, TOOK_KEYS } from "./templates/common_log.ts";
import * as common from "./templates/common_log.ts";

/** Other programs use these too, and in other units. */
const LOOSE_TOOK_KEYS =
  "responsetime response_time duration took upstream_response_time urt apptime".split(" ");
const URL_KEYS = ["request_uri", "uri", "url", "path", "request", "req"];
/** So many lines show which of several bare durations is the request's. */
const SAMPLE = 20;

export const nginx: LogFormat = {
  name: "nginx",
  addDuration:
    "Add $request_time and $msec to the end of nginx's log_format, as rt=$request_time msec=$msec; for Apache, add %D to its LogFormat.",
  recognise: (line, context) => combined(line, context) ?? labelled(line, context),
  recogniseRecord(record, context) {
    const log = keyedLog(record, context);
    return log?.took ? { ...log, requests: [has(lengthField(log.took))] } : log;
  },
};

function combined(line: Line, context: Context): LogReading | "unsure" | undefined {
  const tailOf = common.tailReader();
  const tail = tailOf(line);
  if (tail === undefined) return undefined;
  const stated = common.durationWithUnit(line);
  if (stated) {
    return common.commonReading(line, stated.meanings, { name: "nginx", took: stated.took }, "end");
  }
  const key = tookKey(tail, () => context.following(SAMPLE)?.map(tailOf));
  if (key === null) return "unsure";
  const fits: ValueTest = (source, start, end) =>
    typeof key === "string" || source.getUint8(end - 4) === DOT || end - start === 1;
  const meanings = {
    time: common.timeKey(tail),
    took: key === undefined ? undefined : { key, write: durationIn("s"), fits },
  };
  const took = key === undefined ? undefined : tookFrom(common.placeOfKey(key), "s");
  return common.commonReading(line, meanings, { name: "nginx", took }, "end");
}

/**
 * The key of `$request_time`: a usual name, or else the longest of the durations, since those of the
 * upstream are a part of it. Null if that needs lines that are yet to come.
 */
function tookKey(
  tail: Tail,
  following: () => (Tail | undefined)[] | undefined,
): string | number | undefined | null {
  const named = common.TOOK_KEYS.find((key) => tail.has(key));
  const keys = common.keysLike(tail, common.SECONDS);
  if (named !== undefined || keys.length < 2) return named ?? keys[0];
  const tails = following();
  if (tails === undefined) return null;
  const sumOf = (key: string | number) =>
    [tail, ...tails].reduce(
      (sum, other) => sum + (Math.round(1000 * Number(other?.get(key))) || 0),
      0,
    );
  // nginx rounds the upstream's times apart from the request's, so they can be a little longer.
  return keys.reduce((best, key) =>
    sumOf(key) > sumOf(best) + 2 * SAMPLE + 0.01 * sumOf(best) ? key : best
  );
}

function labelled(line: Line, context: Context): LogReading | undefined {
  const reading = ltsv.recognise!(line, context) as LogReading | undefined;
  const log = reading && keyedLog(reading.record, context);
  return log && { ...reading, log };
}

function keyedLog(record: object, { isNamed }: { isNamed: boolean }): Log | undefined {
  const fields = record as Fields;
  const stamp = common.STAMP_KEYS.map((key) =>
    stampOf(key, fields[key], "end", key === "msec" ? false : undefined)
  ).find(Boolean);
  const key = keyAmong(record, isNamed ? [...TOOK_KEYS, ...LOOSE_TOOK_KEYS] : common.TOOK_KEYS);
  const url = keyAmong(record, URL_KEYS.filter((name) => typeof fields[name] === "string"));
  const value = fields[key!];
  // A number of JSON has lost its zeros, so a whole one could as well be milliseconds.
  const hasOwnNames = keyAmong(record, [
    "msec",
    "time_iso8601",
    "time_local",
    "request_uri",
    "body_bytes_sent",
    "remote_addr",
  ]);
  const isSeconds = /^\d+\.\d{1,3}$/.test(String(value)) ||
    (hasOwnNames !== undefined && /^\d\d?$/.test(String(value)));
  const isRequest = key === undefined
    ? hasOwnNames && "status" in record
    : isSeconds || (isNamed && common.TOOK_KEYS.includes(key));
  if (stamp === undefined || !isRequest) return undefined;
  return {
    name: "nginx",
    stamp,
    took: key === undefined ? undefined : durationAt(key, "s"),
    by: url && `${url}:route`,
    status: keyAmong(record, ["status", "status_code", "response_status"]),
    instance: common.upstreamKey(record),
  };
}

function lengthField({ length }: Duration): string {
  return String(length).split(":")[0];
}
