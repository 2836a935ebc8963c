// LTSV: `label:value`, with tabs between. It says nothing of what its labels mean.

import type { Layout } from "../../text/cells.ts";
import { Labels } from "../../text/keyed_layouts.ts";
import { type LogFormat, recordOf, textReading } from "./log_format.ts";

const BEGINNING = /^[\w.@-]+:[^\t]*\t[\w.@-]+:/;

export const ltsv: LogFormat = {
  name: "ltsv",
  recognise(line) {
    if (!BEGINNING.test(line.text)) return undefined;
    const labels = new Labels();
    const layout: Layout = {
      split: (source, start, end, cells) =>
        labels.split(source, start, end, cells) && cells.found > 1,
    };
    const record = recordOf(layout, line);
    const isDamaged = (text: string) =>
      /^[\w.@-]+:\S/.test(text) && (text.includes("\t") || text.split(":")[0] in record!);
    return record &&
      textReading({ layout, line: "labelled values", isDamaged }, record, { name: "ltsv" });
  },
};
