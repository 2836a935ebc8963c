// Heroku's router stamps a request when it ends. `service` has its own unit, and is empty if no dyno
// took the request.

import { MINUS } from "../../../base/text/ascii.ts";
import { Column, findEither } from "../../text/cells.ts";
import { plainColumns, Words } from "../../text/keyed_layouts.ts";
import { writeString, writeValue } from "../../text/value_writers.ts";
import type { LogFormat } from "./log_format.ts";
import { fixedLog } from "./templates/access_log.ts";

/** The source is `heroku[router]:` from the command line, and `host heroku router -` from a drain. */
const TEMPLATE = "$time ${_}heroku${_}router${_}at=$at ";
const REQUEST = /\d{4}-\d\d-\d\dT\S+ (heroku\[router\]|\S+ heroku router )/;

export const heroku: LogFormat = {
  name: "heroku",
  recognise: fixedLog("heroku", REQUEST, () => [{
    template: TEMPLATE,
    begin: startOfStamp,
    rest: new Words(columnsFor),
    marks: "end",
    time: "time",
    tookName: "service",
    unit: "ms",
  }]),
};

function columnsFor(key: string | number): Column[] {
  const columns = plainColumns(key);
  if (key === "service") columns.push(new Column("took", writeValue));
  if (key === "path") columns.push(new Column("url", writeString));
  return columns;
}

/** A drain puts a length and a priority before the stamp. */
function startOfStamp(source: DataView, start: number, end: number): number {
  const dash = findEither(source, start, end, MINUS, MINUS);
  return dash - 4 >= start && dash < end ? dash - 4 : -1;
}
