// Apache stamps a request when it arrives, and counts `%D` in microseconds.

import { isDigit, MINUS } from "../../../base/text/ascii.ts";
import { bytesAt, type ValueTest } from "../../text/cells.ts";
import { durationIn } from "../../text/value_writers.ts";
import { type LogFormat, tookFrom } from "./log_format.ts";
import * as common from "./templates/common_log.ts";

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
    // Of several numbers, nothing says which is the duration; and decimals are nginx's.
    const numbers = common.keysLike(tail, /^\d+$/).filter((key) => typeof key === "number");
    const key = numbers.length === 1 && common.keysLike(tail, /^\d+\.\d{3}$/).length === 0
      ? numbers[0]
      : undefined;
    if (key === undefined) {
      return isNamed ? common.commonReading(line, {}, { name: "apache" }, "start") : undefined;
    }
    const log = { name: "apache", took: tookFrom(`${common.placeOfKey(key)}, taken for %D`, "us") };
    return common.commonReading(
      line,
      { took: { key, write: durationIn("us"), fits: isWhole } },
      log,
      "start",
    );
  },
};

const isWhole: ValueTest = (source, start, end) =>
  bytesAt(source, start, end).every((byte) => isDigit(byte) || byte === MINUS);
