// Explains a line that is no record.

import { Fault } from "../../base/errors/fault.ts";
import { message } from "../../base/errors/message.ts";
import { excerpt } from "../../base/text/escape.ts";

export function strayText(line: string): Fault {
  return new Fault(
    `expected a JSON object, found: ${excerpt(line.trimEnd())}`,
    message`Pass {skipInvalid} to go on past lines that are not jobs.`,
  );
}

/** The fault of a line of JSON that was coloured for a terminal, if it is one. */
export function colourCodes(line: Uint8Array): Fault | undefined {
  const text = new TextDecoder().decode(line);
  // deno-lint-ignore no-control-regex
  const bare = text.replace(/\x1b\[[0-9;]*m/g, "");
  if (bare === text || !/^\s*(\{|\[\s*(\{|$))/.test(bare)) return undefined;
  return new Fault(
    "the JSON has a terminal's colour codes in it",
    String.raw`Take them out: perl -pe 's/\e\[[0-9;]*m//g' FILE | punctual`,
  );
}
