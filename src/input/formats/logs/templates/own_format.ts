// Turns the user's own nginx `log_format` or Apache `LogFormat` into a template, and never into
// code.

import { mustBe } from "../../../../base/errors/bad_option.ts";
import { parseTime } from "../../../../base/time/timestamp.ts";
import { smallUnitNamed } from "../../../text/value_writers.ts";
import type { Line } from "../../head.ts";
import {
  keyAmong,
  type LogFormat,
  type LogReading,
  recordOf,
  textReading,
  tookFrom,
} from "../log_format.ts";
import { accessLayout, type OwnLayout, variablesOf } from "./access_log.ts";
import { fromApache } from "./apache_directives.ts";
import { COMMON_REQUEST, upstreamKey } from "./common_log.ts";
import { fromTomcat, TOMCAT_PATTERN } from "./tomcat_pattern.ts";

/** Throws `BadOption`. */
export function ownFormat(text: string): LogFormat {
  const format = unquoted(text.trim());
  const layouts = layoutsOf(format);
  const [{ server: name, time }] = layouts;
  const hasRawQuotes = /^log_format\s+\S+\s+escape=none\s/i.test(text.trim());
  if (time === undefined) {
    throw mustBe(
      "format",
      `a string that logs the date and the time of day, as ${
        name === "nginx" ? "$time_local or $msec" : "%t"
      } does`,
      text,
    );
  }
  return {
    name: `your ${name} format`,
    addDuration: name === "nginx"
      ? "Add $request_time to the log_format."
      : "Add %D to the LogFormat.",
    recognise: (line) =>
      layouts.map((own) => readingOf(line, own, hasRawQuotes)).find((reading) => reading),
  };
}

/** A string in Apache's notation is taken for Tomcat's if a line fits only that, as with a thread's name in `%I`. */
function layoutsOf(format: string): OwnLayout[] {
  if (/\$[{a-z]/i.test(format)) return [fromNginx(format)];
  if (TOMCAT_PATTERN.test(format)) return fromTomcat(format);
  return [fromApache(format), ...format.includes("%I") ? fromTomcat(format) : []];
}

function readingOf(line: Line, own: OwnLayout, hasRawQuotes: boolean): LogReading | undefined {
  const { server: name, template, time, tookName, marks, isWholeSeconds } = own;
  const unit = unitAfter(template, own.took) ?? own.unit!;
  const options = { ...own, unit, escapes: !hasRawQuotes, hasRawQuotes, keepsNames: true };
  const layout = accessLayout(template, options);
  const record = recordOf(layout, line);
  if (!record || !parseTime(record.time)?.inSeconds || own.suits?.(record) === false) return;
  const values = variablesOf(template);
  const isDamaged = (text: string) =>
    layout.reached > Math.max(values.indexOf(time!), 2) ||
    (values.includes("time_local") && COMMON_REQUEST.test(text));
  return textReading({ layout, line: "as the format has it", isDamaged }, record, {
    name,
    stamp: { field: "time", marks, isWholeSeconds },
    took: tookName === undefined ? undefined : tookFrom(tookName, unit, own.otherwise),
    by: "url:route",
    status: keyAmong(record, ["status"]),
    instance: upstreamKey(record),
    isBehindQueue: name === "tomcat",
  });
}

/** The unit that a template writes after a variable, as in `${took}ms`, if it writes one. */
function unitAfter(template: string, variable: unknown): string | undefined {
  const pattern = new RegExp(
    String.raw`\$(?:\{${variable}\}|${variable}\b) ?(\p{L}+)(?![\w=:$])`,
    "u",
  );
  return smallUnitNamed(pattern.exec(template)?.[1] ?? "");
}

/** The format itself, out of the directive and the quotes that a configuration has around it. */
function unquoted(text: string): string {
  const directive = /^(log_format\s+\S+\s+(escape=\w+\s+)?|LogFormat\s+)/i;
  const quoted = /'((?:\\.|[^'\\])*)'|"((?:\\.|[^"\\])*)"/gs;
  const rest = text.replace(directive, "");
  const parts = Array.from(rest.matchAll(quoted), ([, single, double]) => single ?? double);
  const isOnlyQuotes = /^['"]/.test(rest) && /^[\s\\]*[\w-]*;?$/.test(rest.replace(quoted, ""));
  // `"$request" "$status"` is a format, with the quotes as its own.
  const isWrapped = isOnlyQuotes && (rest !== text || rest.startsWith("'") || parts.length === 1);
  return (isWrapped ? parts.join("") : rest).replace(
    /\\(["'\\t])/g,
    (_, mark) => mark === "t" ? "\t" : mark,
  );
}

function fromNginx(template: string): OwnLayout {
  const variables = variablesOf(template);
  const first = (...names: string[]) => names.find((name) => variables.includes(name));
  const time = first("msec", "time_iso8601", "time_local");
  const took = first("request_time", "upstream_response_time");
  return {
    server: "nginx",
    template,
    time,
    took,
    tookName: took && `$${took}`,
    unit: "s",
    marks: "end",
    isWholeSeconds: time !== "msec",
  };
}
