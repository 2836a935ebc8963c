// Translates the pattern of Tomcat's AccessLogValve into Apache's notation, from which it differs in
// a few directives.

import { message } from "../../../../base/errors/message.ts";
import type { Fields } from "../log_format.ts";
import type { OwnLayout } from "./access_log.ts";
import { fromApache } from "./apache_directives.ts";

const IN_MICROSECONDS = "%{us}T";
export const SINCE_TOMCAT_10 =
  message`Since Tomcat 10, %D is in microseconds and %T in whole seconds: for that, pass {format} 'pattern="..."' with ${IN_MICROSECONDS} in place of %D`;
const WHOLE_SECONDS =
  "Since Tomcat 10, %T is cut to whole seconds, so most requests seem to take no time: log %{ms}T";

/** What only Tomcat has: the attribute as server.xml has it, an entity, a time in Java's notation, or one of its units. */
export const TOMCAT_PATTERN = /^\s*pattern=|&quot;|%\{[^}%]*(yy|HH)[^}%]*\}t|%\{(ns|fracsec)\}T/;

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
  "%F": "%{commit_ms}x",
  "%I": "%{thread}x",
  "%S": "%{session}x",
};

/** The layouts that a pattern can mean, in the order to try them. */
export function fromTomcat(pattern: string): OwnLayout[] {
  const has = (directive: RegExp) => directive.test(pattern);
  const withD = (meaning: string) => layoutOf(pattern.replaceAll("%D", meaning));
  const hasOwnUnit = has(/%\{(ns|us|ms|fracsec)\}T/);
  if (hasOwnUnit) return [withD(has(/%\{ms\}T/) ? "%{_}x" : "%{ms}T")];
  if (!has(/%D/)) return [{ ...layoutOf(pattern), otherwise: WHOLE_SECONDS }];
  const before10 = { ...withD("%{ms}T"), tookName: "%D" };
  if (!has(/%T/)) {
    return [{ ...before10, otherwise: has(/%D ?[a-zµ]/) ? undefined : SINCE_TOMCAT_10 }];
  }
  // Before version 10 both count milliseconds, so they agree.
  const agree = ({ duration_ms, duration_s }: Fields) =>
    Math.abs(Number(duration_ms) - 1000 * Number(duration_s)) < 1.5;
  return [{ ...before10, suits: agree }, withD(IN_MICROSECONDS)];
}

function layoutOf(pattern: string): OwnLayout {
  const format = pattern
    .replace(/^\s*pattern="(.*)"\s*$/s, "$1")
    .replaceAll("&quot;", '"')
    .replace(
      /%[FIS]|%\{(begin:?|end:?)?([^}]*)\}t|%\{([^}]*)\}[rsc]/g,
      (directive, when, time, name) => {
        if (name !== undefined) return `%{${name}}x`;
        return time === undefined ? DIRECTIVES[directive] : `%{${when ?? ""}${strftimeOf(time)}}t`;
      },
    );
  const layout = fromApache(format);
  return {
    ...layout,
    server: "tomcat",
    marks: pattern.includes("%{begin") && layout.marks === "start" ? "start" : "end",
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
