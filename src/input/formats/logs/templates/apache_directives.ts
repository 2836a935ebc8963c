// Translates the directives of an Apache `LogFormat` into nginx's notation.

import { type OwnLayout, variablesOf } from "./access_log.ts";
import { expanded, isComplete, partsIn, TimeParts } from "./strftime.ts";

/** `%`, any statuses or `<>` that it is limited to, an argument in braces, and a letter. */
const DIRECTIVE = /%[!\d,<>]*(?:\{([^}]*)\})?[<>]?(\^[a-zA-Z]{2}|[a-zA-Z%])/g;
/** A time in a layout of its own, with any directives next to it that add to it. */
const STAMP =
  /%[<>]?\{[^}]*\}t(?:[.,:T ]?%\{(?:(?:begin:|end:)?(?:[mu]sec_frac|%[zTH][^}]*))\}t)*/g;
/** Apache's own words for a time, as `strftime.ts` spells them. */
const TIME_WORDS: Record<string, string> = {
  sec: "%s",
  msec: "%s%3",
  usec: "%s%6",
  msec_frac: "%3",
  usec_frac: "%6",
};
/** The layout of `%t`, which Apache puts in brackets. */
const COMMON_TIME = "%d/%b/%Y:%H:%M:%S %z";
/** The layouts that the reader of timestamps knows, which is quicker than a pattern. */
const WELL_KNOWN =
  /^(%Y[-/]%m[-/]%d[T ]|%d\/%b\/%Y[: ])%H:%M:%S([.,]%[36])?( ?%z|Z)?$|^%s(\.?%[36])?$|^%d %b %Y %H:%M:%S %Z$/;
/** The bytes that a conversion takes there, if not 2. */
const WIDTHS: Record<string, number> = { Y: 4, b: 3, s: 10, 3: 3, 6: 6 };

/** What `%{...}T` may count, the best first. Only Tomcat has `ns`, and `fracsec` for seconds with decimals. */
const DURATION_UNITS = ["ns", "us", "fracsec", "ms", "s"];

const NAMES: Record<string, string> = {
  a: "client_addr",
  A: "server_addr",
  b: "body_bytes_sent",
  B: "body_bytes_sent",
  D: "duration_us",
  f: "request_filename",
  h: "remote_addr",
  H: "server_protocol",
  I: "request_length",
  k: "keepalive_requests",
  l: "ident",
  L: "log_id",
  m: "request_method",
  O: "bytes_sent",
  p: "server_port",
  P: "pid",
  q: "query",
  r: "request",
  R: "handler",
  s: "status",
  S: "bytes_transferred",
  u: "remote_user",
  U: "uri",
  v: "server_name",
  V: "host",
  X: "connection_status",
  "^FB": "first_byte_us",
};
/** What goes before the argument of a directive that names a header, a cookie or the like. */
const PREFIXES: Record<string, string> = {
  i: "http_",
  o: "sent_http_",
  C: "cookie_",
  e: "env_",
  n: "note_",
};
/** A value that holds a time, or a part of one. */
interface TimeValue {
  readonly name: string;
  readonly layout: string;
  readonly parts: string[];
  readonly isEnd: boolean;
}

export function fromApache(format: string): OwnLayout {
  const values: TimeValue[] = [];
  const template = format
    .replace(STAMP, (directives) => {
      const name = values.length === 0 ? "stamp" : `stamp_${values.length + 1}`;
      const layout = layoutOf(directives);
      values.push(timeValue(name, layout || COMMON_TIME, /^%.?\{end/.test(directives)));
      return layout ? `\${${name}}` : `[\${${name}}]`;
    })
    .replace(DIRECTIVE, (_, argument, letter) => variableFor(letter, argument));
  const variables = variablesOf(template);
  if (variables.includes("time_local")) values.unshift(timeValue("time_local", COMMON_TIME, false));
  const finest = DURATION_UNITS.find((unit) => variables.includes(`duration_${unit}`));
  return {
    server: "apache",
    template,
    ...timeOptions(values),
    took: finest && `duration_${finest}`,
    tookName: finest && (finest === "us" ? "%D" : "%T"),
    unit: finest === "fracsec" ? "s" : finest ?? "us",
  };
}

/** How to read a line's time from its values. */
function timeOptions(values: TimeValue[]) {
  const chosen = bestTime(values);
  const [first] = chosen;
  const isWellKnown = chosen.length === 1 && WELL_KNOWN.test(first.layout);
  const time = new TimeParts();
  const byPattern = values.filter((value) => !(isWellKnown && value === first));
  const measureOf = (value: TimeValue) =>
    (chosen.includes(value) ? time : new TimeParts()).measurer(value.layout);
  const widthOf = (layout: string) =>
    layout.replace(/%(.)/g, (_, letter) => " ".repeat(WIDTHS[letter] ?? 2)).length;
  return {
    time: first?.name,
    timePlaces: Number(/^%s%(.)/.exec(first?.layout)?.[1] ?? 0),
    writeTime: isWellKnown ? undefined : time.write,
    widths: isWellKnown ? { [first.name]: widthOf(first.layout.replace("%z", "Z")) } : {},
    measures: Object.fromEntries(byPattern.map((value) => [value.name, measureOf(value)])),
    marks: first?.isEnd ? "end" as const : "start" as const,
    isWholeSeconds: !chosen.some(hasFraction),
  };
}

/** The fewest values that give the most exact time: one by itself, or all of the start or of the end. */
function bestTime(values: TimeValue[]): TimeValue[] {
  const together = [false, true].map((isEnd) => values.filter((value) => value.isEnd === isEnd));
  const partsOf = (some: TimeValue[]) => some.flatMap(({ parts }) => parts);
  const hasOffset = (some: TimeValue[]) => partsOf(some).some((part) => /offset|unix/.test(part));
  const merit = (some: TimeValue[]) => 2 * Number(some.some(hasFraction)) + Number(hasOffset(some));
  const choices = [...values.map((value) => [value]), ...together];
  return choices.filter((some) => isComplete(partsOf(some))).sort((a, b) =>
    merit(b) - merit(a)
  )[0] ?? [];
}

function hasFraction({ parts }: TimeValue): boolean {
  return parts.includes("fraction");
}

function timeValue(name: string, layout: string, isEnd: boolean): TimeValue {
  return { name, layout, parts: partsIn(layout), isEnd };
}

/** The one layout of some directives in a row. It is empty for `%{begin}t` and `%{end}t`. */
function layoutOf(directives: string): string {
  const directive = /%[<>]?\{(?:(?:begin|end)(?::|(?=\})))?([^}]*)\}t/g;
  return expanded(directives.replace(directive, (_, own) => TIME_WORDS[own] ?? own));
}

function variableFor(letter: string, argument: string | undefined): string {
  if (letter === "%") return "%";
  if (letter === "t") return "[${time_local}]";
  if (letter === "T") return `\${duration_${argument?.toLowerCase() ?? "s"}}`;
  const named = argument?.toLowerCase().replace(/\W/g, "_");
  const name = named && letter in PREFIXES ? PREFIXES[letter] + named : NAMES[letter] ?? named;
  return `\${${name || "_"}}`;
}
