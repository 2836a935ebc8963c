// Envoy stamps a request when it arrives, and counts its duration in milliseconds.

import { INBOUND, OUTBOUND, statusOf } from "../../../jobs/status.ts";
import type { FieldTest, Log } from "../log.ts";
import { durationAt, fieldIn, type Fields, has, type LogFormat, stampOf } from "./log_format.ts";
import { ANYTHING, type Dialect, fixedLog } from "./templates/access_log.ts";

const START = '[$time] "$request" $status $response_flags';
const REST =
  '$bytes_received $bytes_sent $duration $upstream_service_time "$x_forwarded_for" "$user_agent" "$request_id" "$authority" "$upstream_host"';
/** What Istio's default puts between those two. */
const ISTIO = '$response_code_details $connection_termination_details "$transport_failure_reason"';
const REQUEST = /^\[\d{4}-\d\d-\d\dT[\d:.]*(Z\]( "| ?$)|Z?$)/;

/** A connection through a TCP proxy is logged too, with no method. */
const IS_HTTP: FieldTest = { field: "method", passes: (method) => (method ?? "-") !== "-" };
const FACTS = { instance: "upstream_host", requests: [IS_HTTP] };

/** Istio's sidecar also logs the calls that its own service makes. */
function statusIn(field: string): Log["status"] {
  return (record: Fields) => directionOf(String(record.upstream_cluster)) + statusOf(record[field]);
}

/** It is 0 for a request that found no route, and for a cluster that Istio has not named. */
function directionOf(cluster: string): number {
  if (/^inbound/i.test(cluster)) return INBOUND;
  return /^(outbound\||PassthroughCluster)/.test(cluster) ? OUTBOUND : 0;
}

export const envoy: LogFormat = {
  name: "envoy",
  aliases: ["istio"],
  recognise: fixedLog("envoy", REQUEST, ({ isForAdvice }) => [
    dialectOf(`${START} ${REST}`, FACTS),
    ...isForAdvice
      ? [
        dialectOf(`${START} ${ISTIO} ${REST} $upstream_cluster`, {
          ...FACTS,
          status: statusIn("status"),
        }),
      ]
      : [],
    dialectOf(`${START} ${ISTIO} ${REST}`, FACTS),
  ]),
  recogniseRecord(record) {
    const stamp = stampOf("start_time", fieldIn(record, "start_time"), "start", false);
    if (!stamp || !("duration" in record && "response_code" in record)) return undefined;
    return {
      name: "envoy",
      stamp,
      took: durationAt("duration", "ms"),
      by: "path:route",
      status: "upstream_cluster" in record ? statusIn("response_code") : "response_code",
      instance: "upstream_host",
      requests: [has("duration"), ..."method" in record ? [IS_HTTP] : []],
    };
  },
};

function dialectOf(template: string, facts: Partial<Log>): Dialect {
  return {
    template,
    rest: ANYTHING,
    marks: "start",
    time: "time",
    took: "duration",
    tookName: "%DURATION%",
    unit: "ms",
    facts,
  };
}
