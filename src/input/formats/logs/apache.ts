// Apache stamps a request when it arrives, and counts `%D` in microseconds.

import { message } from "../../../base/errors/message.ts";
import { type LogFormat, tookFrom } from "./log_format.ts";
import * as common from "./templates/common_log.ts";

const OTHERWISE =
  message`For milliseconds, pass {format} tomcat; for gunicorn's log, {format} gunicorn`;

export const apache: LogFormat = {
  name: "apache",
  addDuration:
    "Add %D to the end of its LogFormat. If it has several numbers there, give that string itself as the format.",
  recognise(line, { isNamed }) {
    const tail = common.tailReader()(line);
    if (tail === undefined) return undefined;
    const stated = common.durationWithUnit(line);
    if (stated) {
      const log = { name: "apache", took: stated.took };
      return isNamed || stated.isWhole
        ? common.commonReading(line, stated.meanings, log, "start")
        : undefined;
    }
    const key = common.onlyWholeKey(tail);
    if (key === undefined) {
      return isNamed ? common.commonReading(line, {}, { name: "apache" }, "start") : undefined;
    }
    const took = tookFrom(`${common.placeOfKey(key)}, taken for %D`, "us", OTHERWISE);
    return common.commonReading(line, common.bareDuration(key, "us", true), {
      name: "apache",
      took,
    }, "start");
  },
};
