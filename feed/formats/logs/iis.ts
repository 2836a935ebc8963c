// The W3C extended log of IIS, whose `#Fields:` lines name the values, and may change midway. IIS
// stamps a request when it ends, in UTC, and counts `time-taken` in milliseconds.

import { SPACE, TAB } from "../../../core/ascii.ts";
import type { Log } from "../../../model/log.ts";
import { uniqueNames } from "../../records/csv_header.ts";
import { BARE, Column, findEither, type Layout } from "../../text/cells.ts";
import type { Grammar } from "../../text/text_reader.ts";
import { writeValue } from "../../text/value_writers.ts";
import { durationAt, type LogFormat, textReading } from "./log_format.ts";

const FIELDS = /^#Fields:\s*(.*\S)/;

export const iis: LogFormat = {
  name: "iis",
  aliases: ["w3c", "cloudfront"],
  addDuration: 'Under Logging, Select Fields, tick "Time Taken".',
  recognise({ text }) {
    const names = FIELDS.exec(text)?.[1].split(/\s+/);
    if (names === undefined || !names.includes("date") || !names.includes("time")) return undefined;
    // CloudFront writes the same format, with tabs and in seconds.
    const isCloudFront = names.includes("x-edge-location");
    const log: Log = {
      name: "iis",
      stamp: { field: "date time", marks: "end", isWholeSeconds: true },
      took: names.includes("time-taken")
        ? durationAt("time-taken", isCloudFront ? "s" : "ms")
        : undefined,
      by: "cs-uri-stem:route",
    };
    return textReading(
      grammarFor(isCloudFront ? TAB : SPACE),
      Object.fromEntries(names.map((name) => [name, "-"])),
      log,
    );
  },
};

function grammarFor(separator: number): Grammar {
  let fields = "";
  let layout = rowOf([], separator);
  return {
    layout,
    line: "a row with a value for each of the last #Fields",
    isDamaged: (text) => /^\d{4}-\d\d|\s\d+\s\d+$/.test(text),
    directive(text) {
      const named = FIELDS.exec(text)?.[1] ?? fields;
      if (named !== fields) layout = rowOf(uniqueNames(named.split(/\s+/)), separator);
      fields = named;
      return text.startsWith("#") ? layout : undefined;
    },
  };
}

function rowOf(names: string[], separator: number): Layout {
  const columns = names.map((name) => new Column(name, writeValue));
  return {
    split(source, at, end, cells) {
      if (columns.length === 0 || source.getUint8(at) === 0x23) return false;
      while (source.getUint8(end - 1) === SPACE) end--;
      for (const column of columns) {
        if (at > end) return false;
        const stop = findEither(source, at, end, separator, separator);
        cells.add(column, source, at, stop, BARE);
        at = stop + 1;
      }
      return at > end;
    },
  };
}
