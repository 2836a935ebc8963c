// Apache stamps a request when it arrives, and counts `%D` in microseconds.

import { message } from "../../../base/errors/message.ts";
import type { LogFormat } from "./log_format.ts";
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
    const key = common.onlyWholeKey(tail);
    if (!isNamed && !(stated ? stated.isWhole : key !== undefined)) return undefined;
    const bare = key === undefined
      ? undefined
      : { key, unit: "us", isWhole: true, takenFor: "%D", otherwise: OTHERWISE };
    return common.readingWithDuration(line, bare, { name: "apache" }, "start");
  },
};
