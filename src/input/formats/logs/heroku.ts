// Heroku's router stamps a request when it ends. `service` has its own unit, and is empty if no dyno
// took the request.

import { Column } from "../../text/cells.ts";
import { plainColumns, Words } from "../../text/keyed_layouts.ts";
import { writeString, writeValue } from "../../text/value_writers.ts";
import type { Duration } from "../log.ts";
import type { Fields, LogFormat } from "./log_format.ts";
import { fixedLog, startOfDate } from "./templates/access_log.ts";

/** The source is `heroku[router]:` from the command line, and `host heroku router -` from a drain. */
const TEMPLATE = "$time ${_}heroku${_}router${_}at=$at ";
const REQUEST = /\d{4}-\d\d-\d\dT\S+ (heroku\[router\]|\S+ heroku router )/;

/** A request waits for a busy dyno in `connect`. */
const WITH_CONNECT: Duration = {
  length: ({ connect, service }: Fields) =>
    `${(parseInt(String(connect)) || 0) + (parseInt(String(service)) || 0)}ms`,
  words: "connect and service together, in milliseconds",
};

export const heroku: LogFormat = {
  name: "heroku",
  recognise: fixedLog("heroku", REQUEST, ({ isForAdvice }) => [{
    template: TEMPLATE,
    begin: startOfDate,
    rest: new Words(columnsFor),
    marks: "end",
    time: "time",
    tookName: "service",
    unit: "ms",
    facts: { instance: "dyno", ...isForAdvice && { took: WITH_CONNECT } },
  }]),
};

function columnsFor(key: string | number): Column[] {
  const columns = plainColumns(key);
  if (key === "service") columns.push(new Column("took", writeValue));
  if (key === "path") columns.push(new Column("url", writeString));
  return columns;
}
