// The format of a `Limiter`'s outcome log. It says when each task came, began and ended, so nothing
// has to be guessed.

import { NO_ANSWER, NOT_STARTED, OK, THREW } from "../../../jobs/status.ts";
import type { Duration } from "../log.ts";
import { fieldIn, type Fields, has, type LogFormat, stampOf } from "./log_format.ts";

/** A task with no deadline is due so many milliseconds after it came: about 30 years. */
const NEVER = 1e12;

/** A task that ran has a length above 0, so that 0 can stand for one that never began. */
const TOOK: Duration = {
  length: ({ start, end }: Fields) => start === null ? 0 : between(start, end, 0.001),
  words: "from start to end, without the waiting",
};

const STATUSES: Record<string, number> = {
  "on-time": OK,
  late: OK,
  failed: THREW,
  aborted: NO_ANSWER,
};

export const limiter: LogFormat = {
  name: "limiter",
  recogniseRecord(record) {
    const stamp = stampOf("release", fieldIn(record, "release"), "start", false);
    if (!stamp || !["kind", "deadline", "start", "end", "result"].every((key) => key in record)) {
      return undefined;
    }
    return {
      name: "limiter",
      stamp,
      took: TOOK,
      waited: ({ release, start }: Fields) => start === null ? 0 : between(release, start, 0),
      deadline: ({ release, deadline }: Fields) =>
        deadline === null ? Number(release) + NEVER : deadline as number,
      by: "kind",
      status: ({ result }: Fields) => STATUSES[String(result)] ?? NOT_STARTED,
      isLimiterLog: true,
      requests: [has("result")],
    };
  },
  unreadable: {
    line: /"start":.*"end":.*"result":"/,
    problem: "this looks like a limiter's outcomes, but a line before them is not one",
    hint: "Read it with the format limiter, which passes over such lines.",
  },
};

/** To the microsecond. NaN, which is no valid length, if the two are not times in order. */
function between(from: unknown, to: unknown, least: number): number {
  const isValid = typeof from === "number" && typeof to === "number" && from <= to;
  return isValid ? Math.max(least, Math.round(1000 * (to - from)) / 1000) : NaN;
}
