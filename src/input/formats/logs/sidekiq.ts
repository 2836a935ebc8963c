// Sidekiq stamps a job when it ends, and counts in `elapsed` the seconds that a thread had it.

import { durationAt, fieldIn, has, type LogFormat, stampOf } from "./log_format.ts";
import { fixedLog, startOfDate } from "./templates/access_log.ts";

/** On Heroku it writes no time, so the platform's stamp counts. The dyno's name follows that. */
const JOB_END = /\d{4}-\d\d-\d\dT\S+ (\S+ +){0,6}pid=\d+ tid=.* elapsed=/;
const BEGINNING = "$time ${_}pid=$pid tid=${_}class=$class ${_}elapsed=$elapsed";
/** From version 8, the level comes before the time. */
const ENDINGS = [" $level: $result", ": $result"];

export const sidekiq: LogFormat = {
  name: "sidekiq",
  recognise: fixedLog("sidekiq", JOB_END, () =>
    ENDINGS.map((ending) => ({
      template: BEGINNING + ending,
      begin: startOfDate,
      marks: "end",
      time: "time",
      took: "elapsed",
      tookName: "elapsed",
      unit: "s",
      facts: { by: "class", status: "result", isBehindQueue: true },
    }))),
  recogniseRecord(record) {
    const stamp = stampOf("ts", fieldIn(record, "ts"), "end");
    if (!stamp || !("tid" in record) || fieldIn(record, "ctx.elapsed") === undefined) {
      return undefined;
    }
    return {
      name: "sidekiq",
      stamp,
      took: durationAt("ctx.elapsed", "s"),
      by: "ctx.class",
      status: "msg",
      isBehindQueue: true,
      requests: [has("ctx.elapsed")],
    };
  },
};
