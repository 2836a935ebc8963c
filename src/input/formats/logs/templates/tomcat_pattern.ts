// Translates the pattern of Tomcat's AccessLogValve into Apache's notation, from which it differs in
// a few directives.

import { message } from "../../../../base/errors/message.ts";
import type { OwnLayout } from "./access_log.ts";
import { fromApache } from "./apache_directives.ts";

const IN_MICROSECONDS = "%{us}T";
export const SINCE_TOMCAT_10 =
  message`Since Tomcat 10, %D is in microseconds: for that, pass {format} 'pattern="..."' with ${IN_MICROSECONDS} in its place`;

/** What only Tomcat has: the attribute as server.xml has it, an entity, or a time in Java's notation. */
export const TOMCAT_PATTERN = /^\s*pattern=|&quot;|%\{[^}%]*(yy|HH)[^}%]*\}t/;

const JAVA_TIME: Record<string, string> = {
  yyyy: "%Y",
  yy: "%y",
  MMM: "%b",
  MM: "%m",
  dd: "%d",
  HH: "%H",
  mm: "%M",
  ss: "%S",
  SSS: "%3",
  Z: "%z",
  XXX: "%z",
  EEE: "%a",
};
const DIRECTIVES: Record<string, string> = {
  "%D": "%{ms}T",
  "%F": "%{commit_ms}x",
  "%I": "%{thread}x",
  "%S": "%{session}x",
};

export function fromTomcat(pattern: string): OwnLayout {
  const format = pattern
    .replace(/^\s*pattern="(.*)"\s*$/s, "$1")
    .replaceAll("&quot;", '"')
    .replace(
      /%[DFIS]|%\{(begin:?|end:?)?([^}]*)\}t|%\{([^}]*)\}[rsc]/g,
      (directive, when, time, name) => {
        if (name !== undefined) return `%{${name}}x`;
        return time === undefined ? DIRECTIVES[directive] : `%{${when ?? ""}${strftimeOf(time)}}t`;
      },
    );
  const layout = fromApache(format);
  const isBare = /%D(?! ?[a-zµ])/.test(pattern) && !pattern.includes("%{ms}T");
  return {
    ...layout,
    server: "tomcat",
    marks: pattern.includes("%{begin") && layout.marks === "start" ? "start" : "end",
    tookName: pattern.includes("%D") ? "%D" : layout.tookName,
    otherwise: isBare ? SINCE_TOMCAT_10 : undefined,
  };
}

/** Apache and Tomcat have the same words for a Unix time, such as `msec`. */
function strftimeOf(time: string): string {
  if (time.includes("sec")) return time;
  return time.replace(
    /'([^']*)'|([a-zA-Z])\2*/g,
    (letters, quoted) => quoted ?? JAVA_TIME[letters] ?? "%a",
  );
}
