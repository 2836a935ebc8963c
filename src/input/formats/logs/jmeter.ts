// JMeter's CSV stamps a sample when it begins, and counts `elapsed` in milliseconds.

import { COMMA, LF } from "../../../base/text/ascii.ts";
import { failureOf, OK, PART, THREW } from "../../../jobs/status.ts";
import { readingsOf } from "../../csv/csv_header.ts";
import { CsvReader } from "../../csv/csv_reader.ts";
import type { Stamp } from "../log.ts";
import { durationAt, type Fields, type LogFormat } from "./log_format.ts";

/** The columns that it writes unless it is told otherwise. Older versions lack the URL. */
const COLUMNS =
  ("timeStamp,elapsed,label,responseCode,responseMessage,threadName,dataType,success,failureMessage,bytes," +
    "sentBytes,grpThreads,allThreads,URL,Latency,IdleTime,Connect").split(",");
const HEADER = /^"?timeStamp"?[,;\t|]"?elapsed"?[,;\t|]/;
const ROW =
  /^(\d{13}|\d{4}[-/]\d\d[-/]\d\d[ T][\d:.]+)[,;\t|]\d+[,;\t|].*[,;\t|](true|false)[,;\t|]/;

export const jmeter: LogFormat = {
  name: "jmeter",
  recognise(line) {
    const isHeader = HEADER.test(line.text);
    if (!isHeader && !ROW.test(line.text)) return undefined;
    const [{ separator, names: cells } = { separator: COMMA, names: COLUMNS }] = readingsOf(
      line.bytes,
    );
    const names = isHeader ? cells : defaultNames(cells.length);
    const stamp: Stamp = { field: "timeStamp", marks: "start", unit: "ms", isWholeSeconds: false };
    return {
      log: {
        name: "jmeter",
        stamp,
        took: durationAt("elapsed", "ms"),
        by: "label",
        status: statusReader(),
      },
      record: Object.fromEntries(names.map((name) => [name, "-"])),
      from: line.start,
      // The reader begins at the end of a header's line, and passes over a header that comes again.
      before: Uint8Array.of(LF),
      open: (context) => new CsvReader(context, { separator, names, length: 0 }, line.number - 1),
    };
  },
};

function defaultNames(count: number): string[] {
  if (count === COLUMNS.length) return COLUMNS;
  if (count === COLUMNS.length - 1) return COLUMNS.filter((name) => name !== "URL");
  return Array.from({ length: count }, (_, at) => at < 8 ? COLUMNS[at] : `field_${at + 1}`);
}

/** The parts of a sample follow it on its own thread, with `-0`, `-1` and so on after its label. */
function statusReader(): (sample: Fields) => number {
  const lastLabels = new Map<unknown, string>();
  return ({ label, threadName, responseCode, responseMessage, success }) => {
    const name = String(label);
    const parent = lastLabels.get(threadName);
    if (name.startsWith(`${parent}-`) && /^(-\d+)+$/.test(name.slice(parent!.length))) return PART;
    lastLabels.set(threadName, name);
    if (String(responseMessage).startsWith("Number of samples in transaction")) return PART;
    const status = Number(responseCode) >= 100 ? Number(responseCode) : OK;
    return String(success) === "false" && !failureOf(status) ? THREW : status;
  };
}
