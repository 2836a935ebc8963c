// Detects whether the strings of a source are whole lines of a text log, without their line ends.

import type { InputSettings } from "../settings.ts";
import { beginsRecord } from "./containers/prefixes.ts";
import type { LineEvidence } from "./format.ts";
import { formatMatchAt } from "./format_matches.ts";
import { logsNamed } from "./formats.ts";
import { Head } from "./head.ts";

/** So many strings are looked at. */
const MOST_STRINGS = 200;

/** A chunk may happen to be a whole line, but then the next one begins with a line break. */
export function logLineJudge(settings: InputSettings): (text: string) => LineEvidence {
  const formats = logsNamed(settings.format ?? "auto");
  let strings = 0;
  let lines = 0;
  let beginsAsJson: boolean | undefined;
  return (text) => {
    strings++;
    if (text.trim() !== "") {
      beginsAsJson ??= beginsRecord(text) && settings.format === undefined;
    }
    if (beginsAsJson || (strings > MOST_STRINGS && settings.format === undefined)) {
      return undefined;
    }
    const head = new Head(settings);
    head.append(new TextEncoder().encode(text));
    head.findLines(true);
    const isLine = head.lines.length > 0 && formatMatchAt(head, 0, formats) !== undefined;
    // The rows of a W3C log say nothing by themselves.
    if (isLine) lines += text.startsWith("#Fields:") && strings > 1 ? 2 : 1;
    const isShown = lines > 0 && settings.format !== undefined && strings > 1;
    return lines >= 2 ? "sure" : isShown ? "likely" : undefined;
  };
}
