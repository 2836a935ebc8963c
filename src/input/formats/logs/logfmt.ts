// logfmt: `time=... level=info msg="..."`. It says nothing of what its keys mean.

import { EQUALS } from "../../../base/text/ascii.ts";
import type { Layout } from "../../text/cells.ts";
import { endOfKey, Words } from "../../text/keyed_layouts.ts";
import { type LogFormat, recordOf, textReading } from "./log_format.ts";

const BEGINNING = /^[\w.@#/-]+=/;

export const logfmt: LogFormat = {
  name: "logfmt",
  recognise(line) {
    const words = new Words();
    const layout: Layout = {
      split: (source, start, end, cells) =>
        endOfKey(source, start, end, EQUALS) >= 0 && words.split(source, start, end, cells),
    };
    const record = BEGINNING.test(line.text) ? recordOf(layout, line) : undefined;
    if (
      record === undefined ||
      Object.keys(record).filter((key) => !key.startsWith("field_")).length < 2
    ) return undefined;
    const grammar = {
      layout,
      line: "key=value pairs",
      isDamaged: (text: string) => BEGINNING.test(text),
    };
    return textReading(grammar, record, { name: "logfmt" });
  },
};
