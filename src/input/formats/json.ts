// Detects JSON objects, in any layout.

import { JsonReader } from "../json/json_reader.ts";
import { colourCodes, isJson } from "../json/parse_record.ts";
import { mayBeDocker } from "../source_reader.ts";
import { ContainerReader } from "./containers/container_reader.ts";
import { DOCKER_FILE, isDockerLine } from "./containers/docker_file.ts";
import { beginsRecord } from "./containers/prefixes.ts";
import type { Format } from "./format.ts";

export const json: Format = {
  name: "json",

  recognise({ bytes, text, isWhole, envelope }, head) {
    if (!beginsRecord(text.slice(0, 500))) return undefined;
    // Only a whole line shows whether it is Docker's, or whether its first key is yet to come.
    const isClear = envelope === undefined && text.includes('"') && !mayBeDocker(text);
    if (!isWhole && !isClear && !head.isFinal) return "unsure";
    if (envelope !== undefined || !isDockerLine(bytes)) {
      return { open: (context) => new JsonReader(context) };
    }
    return {
      open: (context) => new ContainerReader(context, DOCKER_FILE, new JsonReader(context)),
    };
  },

  explain: ({ lines }) => lines[0] && colourCodes(lines[0].bytes),

  /** Whole records with no line break between them show lines, and so does indentation. */
  lineJudge() {
    let strings = 0;
    let beginsAsJson: boolean | undefined;
    let previous = "";
    let records = 0;
    let prefixed = 0;
    return (text) => {
      const before = previous;
      const followsJson = beginsAsJson;
      strings++;
      if (text.trim() !== "") {
        beginsAsJson ??= /^\s*[[{]/.test(text);
        previous = text;
      }
      if (isWholeObject(text)) {
        records++;
        // A chunk may happen to be an object inside a record, but never right after another.
        if (!followsJson || isWholeObject(before)) return "sure";
      }
      if (strings === 2 && /^[[{]\r?$/.test(before) && /^( {2}|\t)\s*\S/.test(text)) return "sure";
      const brace = text.indexOf("{");
      const mayHavePrefix = brace > 0 && (!beginsAsJson || text.startsWith("[pod/"));
      if (mayHavePrefix && isWholeObject(text.slice(brace))) prefixed++;
      return prefixed >= 2 ? "sure" : records + prefixed > 0 ? "likely" : undefined;
    };
  },
};

function isWholeObject(text: string): boolean {
  const trimmed = text.trim();
  return trimmed.startsWith("{") && trimmed.endsWith("}") && isJson(trimmed);
}
