// Envoy stamps a request when it arrives, and counts its duration in milliseconds.

import type { FieldTest } from "../log.ts";
import type { LogFormat } from "./log_format.ts";
import { ANYTHING, fixedLog } from "./templates/access_log.ts";

const START = '[$time] "$request" $status $response_flags';
const REST =
  '$bytes_received $bytes_sent $duration $upstream_service_time "$x_forwarded_for" "$user_agent" "$request_id" "$authority" "$upstream_host"';
/** What Istio's default puts between those two. */
const ISTIO = '$response_code_details $connection_termination_details "$transport_failure_reason"';
const REQUEST = /^\[\d{4}-\d\d-\d\dT[\d:.]*(Z\]( "| ?$)|Z?$)/;

/** A connection through a TCP proxy is logged too, with `-` for its method. */
const IS_HTTP: FieldTest = { field: "method", passes: (method) => method !== "-" };

export const envoy: LogFormat = {
  name: "envoy",
  aliases: ["istio"],
  recognise: fixedLog(
    "envoy",
    REQUEST,
    () =>
      [`${START} ${REST}`, `${START} ${ISTIO} ${REST}`].map((template) => ({
        template,
        rest: ANYTHING,
        marks: "start",
        time: "time",
        took: "duration",
        tookName: "%DURATION%",
        unit: "ms",
        facts: { requests: [IS_HTTP] },
      })),
  ),
};
