// gunicorn stamps a request when it ends, and counts only the time that a worker had it: `%(L)s` in
// seconds with six decimals, and `%(D)s` in whole microseconds.

import { message } from "../../../base/errors/message.ts";
import { type LogFormat, tookFrom } from "./log_format.ts";
import * as common from "./templates/common_log.ts";

const OTHERWISE = message`For %(M)s, in milliseconds, pass {format} tomcat`;

export const gunicorn: LogFormat = {
  name: "gunicorn",
  addDuration: "Add %(L)s to the end of its access_log_format.",
  recognise(line, { isNamed }) {
    const tail = common.tailReader()(line);
    if (tail === undefined) return undefined;
    const log = { name: "gunicorn", isBehindQueue: true };
    const places = common.keysLike(tail, /^\d{1,5}\.\d{6}$/).filter((key) =>
      isNamed || typeof key === "number"
    );
    const isSeconds = places.length === 1 && common.keysLike(tail, common.SECONDS).length === 0;
    if (!isSeconds && !isNamed) return undefined;
    const stated = common.durationWithUnit(line);
    if (stated) {
      return isNamed
        ? common.commonReading(line, stated.meanings, { ...log, took: stated.took }, "end")
        : undefined;
    }
    const key = isSeconds ? places[0] : common.onlyWholeKey(tail);
    if (key === undefined) return common.commonReading(line, {}, log, "end");
    const unit = isSeconds ? "s" : "us";
    const took = tookFrom(common.placeOfKey(key), unit, isSeconds ? undefined : OTHERWISE);
    return common.commonReading(
      line,
      common.bareDuration(key, unit, !isSeconds),
      { ...log, took },
      "end",
    );
  },
};
