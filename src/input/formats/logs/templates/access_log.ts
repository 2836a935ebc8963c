// Makes the layout of a text access log from a template in nginx's notation, in which `$name` is a
// value and `${_}` one that is not kept. Whatever a server calls them, a line's record has `time`,
// `took`, `method`, `url`, `status` and `bytes`, as far as the line does.

import { isDigit, latin1, MINUS, OPEN_ARRAY, SLASH, SPACE } from "../../../../base/text/ascii.ts";
import {
  BARE,
  bytesAt,
  Column,
  ESCAPED,
  findEither,
  type Layout,
  QUOTED,
  type ValueTest,
  type ValueWriter,
} from "../../../text/cells.ts";
import {
  type Measure,
  type Piece,
  Template,
  type TemplateOptions,
} from "../../../text/template.ts";
import {
  durationIn,
  isDecimal,
  timeIn,
  writeString,
  writeValue,
} from "../../../text/value_writers.ts";
import type { Duration, Log, Stamp } from "../../log.ts";
import {
  type Context,
  type Fields,
  type LogFormat,
  recordOf,
  stampOf,
  textReading,
  tookFrom,
} from "../log_format.ts";

export interface AccessOptions extends TemplateOptions {
  /** The variable of the best stamp. If it is a number, a second is `10^timePlaces` of it. */
  readonly time?: string | undefined;
  readonly timePlaces?: number;
  /** The variable of the duration, or the first and last of several that add up to it. */
  readonly took?: string | [string, string] | undefined;
  readonly unit?: string;
  /** Further keys for a variable, by its name. */
  readonly also?: Record<string, Column>;
  /** How many bytes a variable has at least, where the text after it may also occur inside it. */
  readonly widths?: Record<string, number>;
  /** The same for variables whose width varies. */
  readonly measures?: Record<string, Measure>;
  /** Writes the time, where that is put together from several variables. */
  readonly writeTime?: ValueWriter | undefined;
  /** The server writes a backslash only to begin an escape. */
  readonly escapes?: boolean;
  /** A variable that has a common key keeps its own as well. */
  readonly keepsNames?: boolean;
}

const VARIABLE = /\$(?:\{(\w+)\}|(\w+))/;
const WIDTHS: Record<string, number> = { time_local: 26, time_iso8601: 19, time: 19 };
const COMMON_KEYS: Record<string, string[]> = {
  method: ["request_method"],
  url: ["request_uri", "uri"],
  bytes: ["body_bytes_sent", "bytes_sent"],
};
/** The keys that nothing else on a line may take. */
export const ACCESS_KEYS = ["time", "took", "method", "url", "status", "bytes"];

const encoder = new TextEncoder();

/** Takes whatever follows, as later versions of a server add values at the end. */
export const ANYTHING: Layout = { split: () => true };

export function variablesOf(template: string): string[] {
  return Array.from(
    template.matchAll(new RegExp(VARIABLE, "g")),
    ([, braced, bare]) => braced ?? bare,
  );
}

export function accessLayout(template: string, options: AccessOptions): Template {
  const { before, values } = piecesOf(template);
  const all = values.flatMap(({ names }) => names);
  const taken = new Set(all.includes("request") ? ["method", "url"] : []);
  const [firstTook, lastTook] = [options.took].flat();
  const steps = values.map(({ names, after }, index): Piece => {
    const [name] = names;
    const isQuoted = after.startsWith('"');
    const columns = columnsOf(names, all, options).filter(({ key }) =>
      taken.size < taken.add(key).size
    );
    const from = values.findIndex((value) => value.names[0] === firstTook);
    return {
      columns,
      after: encoder.encode(after),
      form: (isQuoted ? QUOTED : BARE) | (options.escapes ? ESCAPED : BARE),
      least: options.widths?.[name] ?? WIDTHS[name] ?? 0,
      measure: name === "request" && !isQuoted ? measureRequest : options.measures?.[name],
      isList: /^upstream_|forwarded_for$/.test(name) && after.startsWith(" "),
      isRequest: name === "request" &&
        index === values.findIndex((value) => value.names[0] === name),
      span: name === lastTook
        ? { from, column: new Column("took", durationIn(options.unit!)) }
        : undefined,
    };
  });
  return new Template(encoder.encode(before), steps, options);
}

/** Variables with nothing between them cannot be told apart, so they are one value. */
function piecesOf(
  template: string,
): { before: string; values: { names: string[]; after: string }[] } {
  const [before, ...parts] = template.split(VARIABLE);
  const values = [];
  let names = [];
  for (let at = 0; at < parts.length; at += 3) {
    names.push(parts[at] ?? parts[at + 1]);
    if (parts[at + 2] === "" && at + 3 < parts.length) continue;
    values.push({ names, after: parts[at + 2] });
    names = [];
  }
  return { before, values };
}

function columnsOf(names: string[], all: string[], options: AccessOptions): Column[] {
  const own = names.join("_");
  const fits = /^(status|bytes|(body_)?bytes_(sent|received)|request_length)$/.test(own)
    ? isCount
    : undefined;
  const common = Object.entries(COMMON_KEYS)
    .filter(([, sources]) => names.includes(sources.find((source) => all.includes(source))!))
    .map(([key]) => new Column(key, key === "bytes" ? writeValue : writeString, fits));
  if (own === options.time) {
    common.push(
      options.writeTime
        ? new Column("time", options.writeTime)
        : new Column("time", timeIn(options.timePlaces), beginsWithDigit),
    );
  }
  if (own === options.took) common.push(new Column("took", durationIn(options.unit!), isTimeTaken));
  const isKept = own !== "_" && (options.keepsNames || (common.length === 0 && own !== "request"));
  const isReserved = ["time", "took"].includes(own) && common.length === 0;
  const also = options.also && Object.hasOwn(options.also, own) ? [options.also[own]] : [];
  return [
    ...common,
    ...also,
    ...isKept ? [new Column(isReserved ? `${own}_2` : own, writeValue, fits)] : [],
  ];
}

/** Digits, or a server's mark for none: `-`, `-1` or `"-"`. HAProxy may put a plus before them. */
const isCount: ValueTest = (source, start, end) =>
  isDecimal(source, start, end) ||
  (end - start < 24 && /^(-1?|"-"|\+\d+)$/.test(latin1(bytesAt(source, start, end))));

const isTimeTaken: ValueTest = (source, start, end) =>
  isDecimal(source, start, end) ||
  (end - start < 200 && /^[-+\d.,: ]*$/.test(latin1(bytesAt(source, start, end))));

/** Without quotes around it, `GET /a HTTP/1.1` is known by its end. */
const measureRequest: Measure = (source, start, end) =>
  /^[A-Z]+ \S+ HTTP\/\d/.exec(latin1(bytesAt(source, start, Math.min(end, start + 8200))))?.[0]
    .length ?? 0;

const beginsWithDigit: ValueTest = (source, start) => isDigit(source.getUint8(start));

/** Where the last `words` words before a stamp such as ` [01/Mar/` begin, or -1. */
export function wordsBeforeStamp(
  source: DataView,
  start: number,
  end: number,
  words: number,
): number {
  let at = start;
  do at = findEither(source, at + 1, end, OPEN_ARRAY, OPEN_ARRAY); while (
    at < end && !(source.getUint8(at + 3) === SLASH && source.getUint8(at + 7) === SLASH)
  );
  if (at >= end) return -1;
  for (at--; words > 0 && at > start; words--) {
    do at--; while (at >= start && source.getUint8(at) !== SPACE);
  }
  return words > 0 ? -1 : at + 1;
}

/** Where a line's first date begins, or -1. A priority or a level may stand before it. */
export function startOfDate(source: DataView, start: number, end: number): number {
  const dash = findEither(source, start, end, MINUS, MINUS);
  return dash - 4 >= start && dash < end ? dash - 4 : -1;
}

/** A server's format string. */
export interface OwnLayout extends AccessOptions {
  readonly server: string;
  readonly template: string;
  readonly marks: Stamp["marks"];
  readonly isWholeSeconds: boolean;
  readonly tookName: string | undefined;
  readonly otherwise?: Duration["otherwise"];
  /** Whether a line's record bears this layout out, where the string could mean several. */
  suits?(record: Fields): boolean;
}

/** One layout that a server may have, and what its lines say. */
export interface Dialect extends AccessOptions {
  readonly template: string;
  readonly marks: Stamp["marks"];
  /** What the server calls the duration. */
  readonly tookName: string;
  /** By default, only the stamp of the Common Log Format has whole seconds. */
  readonly isWholeSeconds?: boolean;
  readonly facts?: Partial<Log>;
}

/** Recognises a line of the first dialect that fits. `request` matches every line that is meant as one. */
export function fixedLog(
  name: string,
  request: RegExp,
  dialects: (context: Context) => Dialect[],
): NonNullable<LogFormat["recognise"]> {
  return (line, context) => {
    for (const dialect of request.test(line.text) ? dialects(context) : []) {
      const layout = accessLayout(dialect.template, dialect);
      const record = recordOf(layout, line);
      const stamp = record &&
        stampOf(
          "time",
          record.time,
          dialect.marks,
          dialect.isWholeSeconds ?? dialect.time === "time_local",
        );
      if (stamp === undefined) continue;
      const grammar = {
        layout,
        line: `a request as ${name} logs it`,
        isDamaged: (text: string) => request.test(text),
      };
      const took = tookFrom(dialect.tookName, dialect.unit!);
      return textReading(grammar, record!, {
        name,
        stamp,
        took,
        by: "url:route",
        status: "status",
        ...dialect.facts,
      });
    }
  };
}
