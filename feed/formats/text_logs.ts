// Text logs, which are not read, but are known well enough to say how to convert them.

import { Fault } from "../../model/fault.ts";
import type { Format } from "./format.ts";
import type { Head } from "./head.ts";

/** The Common Log Format of Apache and nginx, with anything after it. */
const ACCESS_LINE = /^\S+ \S+ \S+ \[\d\d\/\w{3}\/\d{4}(:\d\d){3} [+-]\d{4}\] "/;
const ACCESS_TO_JSON =
  `jq -Rc 'capture("[[](?<time>[^]]+)[]] .(?<request>.*?). (?<status>[0-9]{3}) (?<bytes>[0-9]+|-)( |$)")' FILE`;
/** logfmt: `time=... level=info msg="..."`. */
const PAIRS_LINE = /^[\w.]+=("[^"]*"|[^\s"]*)( +[\w.]+=("[^"]*"|[^\s"]*))+\s*$/;
const PAIRS_TO_JSON = String
  .raw`jq -Rc '[capture("(?<key>[\\w.]+)=(?<value>\"[^\"]*\"|\\S*)"; "g") | .value |= (ltrimstr("\"") | rtrimstr("\""))] | from_entries' FILE`;

export const accessLog: Format = {
  name: "access log",
  recognise: () => undefined,
  explain: (head) =>
    mostly(head, ACCESS_LINE)
      ? new Fault(
        "this is a text access log, not JSON or CSV",
        `Convert it: ${ACCESS_TO_JSON} | punctual --release time --within 5s --slot 1s --weight bytes --default-weight 0`,
      )
      : undefined,
};

export const pairsLog: Format = {
  name: "logfmt",
  recognise: () => undefined,
  explain: (head) =>
    mostly(head, PAIRS_LINE)
      ? new Fault(
        "this is a log of key=value pairs, not JSON or CSV",
        `Convert it: ${PAIRS_TO_JSON} | punctual`,
      )
      : undefined,
};

function mostly({ lines }: Head, pattern: RegExp): boolean {
  return lines.filter(({ text }) => pattern.test(text)).length > lines.length / 2;
}
