// Tomcat stamps a request when it ends, and counts only the time that a thread had it. Its `%D` is in
// milliseconds before version 10, and in microseconds since.

import { type LogFormat, tookFrom } from "./log_format.ts";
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
    const stated = common.durationWithUnit(line);
    if (stated) {
      return common.commonReading(line, stated.meanings, { ...log, took: stated.took }, "end");
    }
    const whole = common.onlyWholeKey(tail);
    // Before version 10, `%T` has seconds with three decimals.
    const key = whole ?? common.keysLike(tail, common.SECONDS)[0];
    if (key === undefined) return common.commonReading(line, {}, log, "end");
    const unit = whole ? "ms" : "s";
    const took = tookFrom(common.placeOfKey(key), unit, whole ? SINCE_TOMCAT_10 : undefined);
    return common.commonReading(line, common.bareDuration(key, unit, unit === "ms"), {
      ...log,
      took,
    }, "end");
  },
};
