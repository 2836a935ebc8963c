// The W3C extended log, whose `#Fields:` lines name the values, and may change midway. It stamps a
// request when it ends, in UTC. The format counts `time-taken` in seconds, as Tomcat and CloudFront
// do, but IIS writes whole milliseconds.

import { uniqueNames } from "../../../base/field_names.ts";
import { DOT, QUOTE, SPACE, TAB } from "../../../base/text/ascii.ts";
import {
  BARE,
  type Cells,
  Column,
  findEither,
  type Layout,
  type ValueTest,
} from "../../text/cells.ts";
import type { Grammar } from "../../text/text_reader.ts";
import { writeValue } from "../../text/value_writers.ts";
import type { Line } from "../head.ts";
import type { Log } from "../log.ts";
import { durationAt, type LogFormat, recordOf, textReading } from "./log_format.ts";

const FIELDS = /^#Fields:\s*(.*\S)/;

const TOOK = "time-taken";
const STEM = "cs-uri-stem";
const APOSTROPHE = 0x27;
/** So many lines after `#Fields:` show the separator and the unit. */
const SAMPLE = 8;

export const iis: LogFormat = {
  name: "iis",
  aliases: ["w3c", "cloudfront"],
  addDuration: 'Under Logging, Select Fields, tick "Time Taken".',
  recognise({ text }, { following }) {
    const names = FIELDS.exec(text)?.[1].split(/\s+/);
    if (names === undefined || !names.includes("date") || !names.includes("time")) return undefined;
    const lines = following(SAMPLE);
    if (lines === undefined) return "unsure";
    const rows = lines.filter(({ text }) => /\d\d:\d\d/.test(text) && !text.startsWith("#"));
    const separator = rows.some(({ text }) => text.trim().includes("\t")) ? TAB : SPACE;
    const fits = (row: Line, isWhole: boolean) => recordOf(rowOf(names, separator, isWhole), row);
    const isInSeconds = names.includes("x-edge-location") ||
      rows.some((row) => fits(row, false) && !fits(row, true));
    const log: Log = {
      name: "iis",
      stamp: { field: "date time", marks: "end", isWholeSeconds: true },
      took: names.includes(TOOK) ? durationAt(TOOK, isInSeconds ? "s" : "ms") : undefined,
      by: `${names.includes("cs-uri") && !names.includes(STEM) ? "cs-uri" : STEM}:route`,
      status: names.find((name) => name === "sc-status"),
    };
    const record = Object.fromEntries(names.map((name) => [name, "-"]));
    return textReading(grammarFor(separator, !isInSeconds), record, log);
  },
};

function grammarFor(separator: number, isWhole: boolean): Grammar {
  let fields = "";
  let layout = rowOf([], separator, isWhole);
  return {
    layout,
    line: `a row with a value for each of the last #Fields${
      isWhole ? ", and whole milliseconds" : ""
    }`,
    isDamaged: (text) => /^\d{4}-\d\d|\s\d+\s\d+(\.\d+)?$/.test(text),
    directive(text) {
      const named = FIELDS.exec(text)?.[1] ?? fields;
      if (named !== fields) layout = rowOf(uniqueNames(named.split(/\s+/)), separator, isWhole);
      fields = named;
      return text.startsWith("#") ? layout : undefined;
    },
  };
}

/** With `isWhole`, a duration that has a point makes it no such row. */
function rowOf(names: string[], separator: number, isWhole: boolean): Layout {
  const hasNoPoint: ValueTest = (source, start, end) =>
    findEither(source, start, end, DOT, DOT) === end;
  const columns = names.map((name) =>
    new Column(name, writeValue, isWhole && name === TOOK ? hasNoPoint : undefined)
  );
  function split(source: DataView, at: number, end: number, cells: Cells, mindsQuotes: boolean) {
    for (const column of columns) {
      if (at > end) return false;
      const stop = findEither(
        source,
        mindsQuotes ? quotedUntil(source, at, end) : at,
        end,
        separator,
        separator,
      );
      if (!cells.add(column, source, at, stop, BARE)) return false;
      at = stop + 1;
    }
    return at > end;
  }
  return {
    split(source, start, end, cells) {
      if (columns.length === 0 || source.getUint8(start) === 0x23) return false;
      while (source.getUint8(end - 1) === SPACE) end--;
      if (split(source, start, end, cells, false)) return true;
      // IIS writes a plus for a space, and a quote is plain text to it. Tomcat quotes a value.
      cells.clear();
      return split(source, start, end, cells, true);
    },
  };
}

/** Where the quotes of a value that begins at `at` close, if it has any. Inner ones are doubled. */
function quotedUntil(source: DataView, at: number, end: number): number {
  const quote = source.getUint8(at);
  while (at < end && source.getUint8(at) === quote && (quote === QUOTE || quote === APOSTROPHE)) {
    at = Math.min(end, findEither(source, at + 1, end, quote, quote) + 1);
  }
  return at;
}
