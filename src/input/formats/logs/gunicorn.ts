// gunicorn stamps a request when it ends, and counts only the time that a worker had it: `%(L)s` in
// seconds with six decimals, and `%(D)s` in whole microseconds.

import { message } from "../../../base/errors/message.ts";
import type { LogFormat } from "./log_format.ts";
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
    if (!isNamed && (!isSeconds || common.durationWithUnit(line))) return undefined;
    const whole = common.onlyWholeKey(tail);
    const bare = isSeconds
      ? { key: places[0], unit: "s", isWhole: false }
      : whole === undefined
      ? undefined
      : { key: whole, unit: "us", isWhole: true, otherwise: OTHERWISE };
    return common.readingWithDuration(line, bare, log, "end");
  },
};
