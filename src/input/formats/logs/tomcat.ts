// Tomcat stamps a request when it ends, and counts only the time that a thread had it. Its `%D` is in
// milliseconds before version 10, and in microseconds since.

import type { LogFormat } from "./log_format.ts";
import { SINCE_TOMCAT_10 } from "./templates/tomcat_pattern.ts";
import * as common from "./templates/common_log.ts";

export const tomcat: LogFormat = {
  name: "tomcat",
  addDuration: "Add %{ms}Tms to the end of its AccessLogValve's pattern.",
  recognise(line, { isNamed }) {
    // Nothing on a line tells it from Apache's.
    const tail = isNamed ? common.tailReader()(line) : undefined;
    if (tail === undefined) return undefined;
    const log = { name: "tomcat", isBehindQueue: true };
    const whole = common.onlyWholeKey(tail);
    // Before version 10, `%T` has seconds with three decimals.
    const [seconds] = common.keysLike(tail, common.SECONDS);
    const bare = whole !== undefined
      ? { key: whole, unit: "ms", isWhole: true, otherwise: SINCE_TOMCAT_10 }
      : seconds === undefined
      ? undefined
      : { key: seconds, unit: "s", isWhole: false };
    return common.readingWithDuration(line, bare, log, "end");
  },
};
