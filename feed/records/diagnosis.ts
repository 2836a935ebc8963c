// Says what a source is when none of its first lines is a record or a header, and how to convert
// it.

import { show } from "../../core/text.ts";
import { Fault } from "../../model/fault.ts";
import { requiredNames, type Settings } from "../../model/settings.ts";
import { holds, readingsOf } from "./csv_header.ts";
import { hintFor, listOf, type Role } from "./missing_field.ts";
import { colourCodes } from "./stray_text.ts";

/** The Common Log Format of Apache and nginx, with anything after it. */
const ACCESS_LINE = /^\S+ \S+ \S+ \[\d\d\/\w{3}\/\d{4}(:\d\d){3} [+-]\d{4}\] "/;
const ACCESS_TO_JSON =
  `jq -Rc 'capture("[[](?<time>[^]]+)[]] .(?<request>.*?). (?<status>[0-9]{3}) (?<bytes>[0-9]+|-)( |$)")' FILE`;
/** logfmt: `time=... level=info msg="..."`. */
const PAIRS_LINE = /^[\w.]+=("[^"]*"|[^\s"]*)( +[\w.]+=("[^"]*"|[^\s"]*))+\s*$/;
const PAIRS_TO_JSON = String
  .raw`jq -Rc '[capture("(?<key>[\\w.]+)=(?<value>\"[^\"]*\"|\\S*)"; "g") | .value |= (ltrimstr("\"") | rtrimstr("\""))] | from_entries' FILE`;

/** `lines` are the first that are not blank. Undefined if they are nothing known. */
export function diagnose(lines: Uint8Array[], settings: Settings): Fault | undefined {
  const texts = lines.map((line) => new TextDecoder().decode(line.subarray(0, 2000)));
  const mostly = (pattern: RegExp) =>
    texts.filter((text) => pattern.test(text)).length > texts.length / 2;
  if (mostly(ACCESS_LINE)) {
    return new Fault(
      "this is a text access log, not JSON or CSV",
      `Convert it: ${ACCESS_TO_JSON} | punctual --release time --within 5s --slot 1s --weight bytes --default-weight 0`,
    );
  }
  if (mostly(PAIRS_LINE)) {
    return new Fault(
      "this is a log of key=value pairs, not JSON or CSV",
      `Convert it: ${PAIRS_TO_JSON} | punctual`,
    );
  }
  return (lines[0] && colourCodes(lines[0])) ?? missingColumn(lines, texts, settings);
}

function missingColumn(
  lines: Uint8Array[],
  texts: string[],
  settings: Settings,
): Fault | undefined {
  const rows = lines.map((line) => readingsOf(line)[0]?.names ?? []);
  // The header is the first line that is as wide as most of those after it.
  const names = rows.find((names, at) => {
    const after = rows.slice(at + 1), alike = after.filter((row) => row.length === names.length);
    // "Starting up, please wait" has a separator too.
    const isAlone = rows.length === 1 && !/[,;] /.test(texts[0]);
    return names.length > 1 && (alike.length > after.length / 2 || isAlone);
  });
  const field = names &&
    requiredNames(settings).find((field) => !names.some((name) => holds(name, field)));
  if (field === undefined) return undefined;
  const { release, within, weight, length } = settings;
  const roles: [unknown, Role][] = [[release, "release"], [within?.field, "time limit"], [
    weight,
    "weight",
  ], [length?.field, "length"]];
  const role = roles.find(([name]) => name === field)?.[1] ?? "deadline";
  const hasNumbers = names!.some((name) => /^[\d.]+$/.test(name));
  return new Fault(
    `the table has no ${show(field)} column (found: ${listOf(names!)})`,
    hasNumbers ? "Put a line with the columns' names above its first row." : hintFor(role),
  );
}
