// Traefik stamps a request when it arrives. Its JSON counts nanoseconds, and its text milliseconds.

import { durationAt, fieldIn, has, keyAmong, type LogFormat, stampOf } from "./log_format.ts";
import { fixedLog } from "./templates/access_log.ts";
import { COMMON_LOG, COMMON_OPTIONS, COMMON_REQUEST } from "./templates/common_log.ts";

const TEMPLATE =
  `${COMMON_LOG} "$http_referer" "$http_user_agent" $request_count "$router" "$service_url" \${duration}ms`;

export const traefik: LogFormat = {
  name: "traefik",
  recognise: fixedLog("traefik", COMMON_REQUEST, () => [
    {
      ...COMMON_OPTIONS,
      template: TEMPLATE,
      marks: "start",
      took: "duration",
      tookName: "the last value",
      unit: "ms",
      facts: { instance: "service_url" },
    },
  ]),
  recogniseRecord(record) {
    const key = keyAmong(record, ["StartUTC", "StartLocal"]);
    const stamp = key && stampOf(key, fieldIn(record, key), "start", false);
    if (!stamp || !("Duration" in record)) return undefined;
    return {
      name: "traefik",
      stamp,
      took: durationAt("Duration", "ns"),
      by: "RequestPath:route",
      status: keyAmong(record, ["DownstreamStatus"]),
      instance: "ServiceAddr",
      requests: [has("Duration")],
    };
  },
};
