// Explains a line that is no record.

import { excerpt } from "../../core/text.ts";
import { Fault } from "../../model/fault.ts";

/** Says what a line is that does not begin a record. Only a first line can be a table's header. */
export function strayText(line: string, isFirst: boolean): Fault {
  const shown = excerpt(line.trimEnd());
  const delimiter = isFirst ? [",", "\t", ";"].find((mark) => isHeader(line, mark)) : undefined;
  if (delimiter === undefined) {
    return new Fault(
      `expected a JSON object, found: ${shown}`,
      "Pass --skip-invalid to go on past lines that are not jobs.",
    );
  }
  const format = { ",": "--icsv", "\t": "--itsv", ";": "--icsv --ifs ';'" }[delimiter];
  return new Fault(
    `this looks like CSV, not JSON: ${shown}`,
    `Convert it first, for example with Miller: mlr ${format} --ojsonl cat FILE | punctual`,
  );
}

function isHeader(line: string, delimiter: string): boolean {
  const names = line.split(delimiter);
  // "Starting up, please wait" has a delimiter too.
  const name = names.length > 2 || !line.includes(`${delimiter} `) ? /^[^:{[\]]*$/ : /^\s*\S+\s*$/;
  return names.length > 1 && names.every((text) => name.test(text));
}
