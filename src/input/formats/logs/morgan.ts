// morgan, the logger of Express, stamps a request when it ends, and counts `:response-time` in
// milliseconds with three decimals.

import { type LogFormat, tookFrom } from "./log_format.ts";
import * as common from "./templates/common_log.ts";

export const morgan: LogFormat = {
  name: "morgan",
  addDuration: 'Use morgan(morgan.combined + " :response-time ms").',
  recognise(line, { isNamed }) {
    const tail = common.tailReader()(line);
    if (tail === undefined || !(isNamed || / \d+\.\d{3} ms$/.test(line.text))) return undefined;
    // A request whose client left has no time, and so shows nothing of where that stands.
    if (/ - ms$/.test(line.text)) return undefined;
    const stated = common.durationWithUnit(line);
    const [key] = common.keysLike(tail, common.SECONDS);
    const took = stated?.took ??
      (key === undefined ? undefined : tookFrom(common.placeOfKey(key), "ms"));
    const meanings = stated?.meanings ?? (took ? common.bareDuration(key, "ms", false) : {});
    return common.commonReading(line, meanings, { name: "morgan", took }, "end");
  },
  unreadable: {
    line: /^[^[]*(\[0m)?[A-Z]{3,7} \/\S* .*\d\.\d{3} ms/,
    problem: "this looks like one of morgan's short formats, which do not say when a request came",
    hint: 'Use morgan(morgan.combined + " :response-time ms").',
  },
};
