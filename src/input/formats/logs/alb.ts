// AWS's application load balancer stamps a request when it ends, and the classic one when it arrives.
// The duration is the sum of three times in seconds, which are -1 if no target answered.

import type { LogFormat } from "./log_format.ts";
import { ANYTHING, type Dialect, fixedLog } from "./templates/access_log.ts";

const CLASSIC =
  "$time $elb $client $target $request_processing_time $target_processing_time $response_processing_time " +
  '$status $target_status $bytes_received $bytes_sent "$request" "$user_agent"';
const REQUEST =
  /^((https?|h2|grpcs|wss?) \d{4}-\d\d-\d\dT|\d{4}-\d\d-\d\dT[\d:.]{15}Z \S+ [\d.]+:\d+ )/;

const SHARED: Omit<Dialect, "template" | "marks"> = {
  rest: ANYTHING,
  escapes: true,
  time: "time",
  took: ["request_processing_time", "response_processing_time"],
  tookName: "the sum of the three processing times",
  unit: "s",
  facts: { instance: "target" },
};

export const alb: LogFormat = {
  name: "alb",
  aliases: ["elb"],
  recognise: fixedLog("alb", REQUEST, () => [
    { ...SHARED, template: `$type ${CLASSIC}`, marks: "end" },
    { ...SHARED, template: CLASSIC, marks: "start" },
  ]),
};
