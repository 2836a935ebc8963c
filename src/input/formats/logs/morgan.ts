// morgan, the logger of Express, stamps a request when it ends, and counts in milliseconds with three
// decimals. `:total-time` is the whole request, and `:response-time` stops when the headers are sent.

import type { LogFormat } from "./log_format.ts";
import * as common from "./templates/common_log.ts";

const SETTING = 'Use morgan(morgan.combined + " :total-time ms").';
const HEADERS_ONLY =
  "If that is :response-time, it stops at the headers, so a slow body looks quick: log :total-time";

export const morgan: LogFormat = {
  name: "morgan",
  addDuration: SETTING,
  recognise(line, { isNamed }) {
    const tail = common.tailReader()(line);
    if (tail === undefined || !(isNamed || / \d+\.\d{3} ms$/.test(line.text))) return undefined;
    // A request whose client left has no time, and so shows nothing of where that stands.
    if (/ - ms$/.test(line.text)) return undefined;
    const keys = common.keysLike(tail, common.SECONDS);
    const bare = keys.length > 0 ? { key: keys[0], unit: "ms", isWhole: false } : undefined;
    const reading = common.readingWithDuration(line, bare, { name: "morgan" }, "end");
    const { took } = reading.log;
    // Of two durations the longer is read, which is `:total-time`.
    if (took === undefined || keys.length > 1) return reading;
    return { ...reading, log: { ...reading.log, took: { ...took, otherwise: HEADERS_ONLY } } };
  },
  unreadable: {
    line: /^[^[]*(\[0m)?[A-Z]{3,7} \/\S* .*\d\.\d{3} ms/,
    problem: "this looks like one of morgan's short formats, which do not say when a request came",
    hint: SETTING,
  },
};
