// Translates the directives of an Apache `LogFormat` into nginx's notation.

import { type OwnLayout, variablesOf } from "./access_log.ts";

/** `%`, any statuses or `<>` that it is limited to, an argument in braces, and a letter. */
const DIRECTIVE = /%[!\d,<>]*(?:\{([^}]*)\})?[<>]?(\^t[io]|[a-zA-Z%])/g;
/** A stamp may be put together from several directives. */
const STAMP = /%\{[^}]*\}t(?:[.,:T ]?%\{(?:(?:begin:|end:)?(?:[mu]sec_frac|%[zTH][^}]*))\}t)*/g;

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
};
/** What goes before the argument of a directive that names a header, a cookie or the like. */
const PREFIXES: Record<string, string> = {
  i: "http_",
  o: "sent_http_",
  C: "cookie_",
  e: "env_",
  n: "note_",
};
/** The bytes that each part of a stamp takes. */
const STAMP_WIDTHS: Record<string, number> = {
  "%Y": 4,
  "%b": 3,
  "%T": 8,
  "%F": 10,
  "%z": 5,
  msec_frac: 3,
  usec_frac: 6,
};
const UNIX_PLACES: Record<string, number> = { sec: 0, msec: 3, usec: 6 };

interface OwnStamp {
  readonly name: string;
  readonly width: number;
  readonly places: number;
  readonly isEnd: boolean;
  readonly hasFraction: boolean;
}

export function fromApache(format: string): OwnLayout {
  const stamps: OwnStamp[] = [];
  const template = format
    .replace(
      STAMP,
      (directives) => `\${${stamps[stamps.push(stampIn(directives, stamps.length)) - 1].name}}`,
    )
    .replace(DIRECTIVE, (_, argument, letter) => variableFor(letter, argument));
  const variables = variablesOf(template);
  const stamp = stamps.find(({ hasFraction }) => hasFraction) ??
    (variables.includes("time_local") ? undefined : stamps[0]);
  const unit = ["us", "ms", "s"].find((unit) => variables.includes(`duration_${unit}`));
  return {
    server: "apache",
    template,
    time: stamp?.name ?? variables.find((name) => name === "time_local"),
    timePlaces: stamp?.places ?? 0,
    widths: Object.fromEntries(stamps.map(({ name, width }) => [name, width])),
    marks: stamp?.isEnd ? "end" : "start",
    isWholeSeconds: !stamp?.hasFraction,
    took: unit && `duration_${unit}`,
    tookName: unit && (unit === "us" ? "%D" : "%T"),
    unit: unit ?? "us",
  };
}

function variableFor(letter: string, argument: string | undefined): string {
  if (letter === "%") return "%";
  if (letter === "t") return "[${time_local}]";
  if (letter === "T") return `\${duration_${argument ?? "s"}}`;
  const named = argument?.toLowerCase().replace(/\W/g, "_");
  const name = named && letter in PREFIXES ? PREFIXES[letter] + named : NAMES[letter] ?? named;
  return `\${${name || "_"}}`;
}

function stampIn(directives: string, index: number): OwnStamp {
  const layout = directives.replace(/%\{(begin:|end:)?|\}t/g, "");
  const unix = /^[mu]?sec(?!_)/.exec(layout)?.[0];
  const filled = layout.replace(/%.|[mu]sec_frac/g, (part) => " ".repeat(STAMP_WIDTHS[part] ?? 2));
  return {
    name: index === 0 ? "stamp" : `stamp_${index + 1}`,
    width: unix ? 10 + (layout.length > 4 ? 2 : 0) : filled.length,
    places: UNIX_PLACES[unix ?? "sec"],
    isEnd: directives.startsWith("%{end:"),
    hasFraction: /[mu]sec/.test(layout),
  };
}
