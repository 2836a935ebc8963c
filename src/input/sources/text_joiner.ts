// Turns a source of strings into one text, putting back line ends that were taken off.

import type { LineEvidence } from "../formats/format.ts";
import { FORMATS } from "../formats/formats.ts";
import { logLineJudge } from "../formats/log_lines.ts";
import { isJson } from "../json/parse_record.ts";
import type { InputSettings } from "../settings.ts";

/** After this much text with no sign of whole lines, the strings are taken for chunks. */
const LONGEST_WAIT = 1 << 20;

/**
 * Joins a source of strings, which may be arbitrary chunks or whole lines without their line ends.
 * A line break anywhere shows chunks. What shows lines, each format says for itself.
 */
export class TextJoiner {
  #form: "lines" | "chunks" | undefined;
  readonly #held: string[] = [];
  #heldLength = 0;
  readonly #judges: ((text: string) => LineEvidence)[];
  #areLinesLikely = false;

  constructor(settings: InputSettings, givesLines = false) {
    this.#judges = FORMATS.flatMap((format) => format.lineJudge?.(settings) ?? []);
    this.#judges.push(logLineJudge(settings));
    if (givesLines) this.#form = "lines";
  }

  /** The text that is ready to be read, which may be none. */
  push(text: string): string {
    // Lines cut from CRLF text may each have kept their return.
    if (this.#form !== "chunks" && /\n|\r./s.test(text)) {
      // What was taken for a line has had its line end already.
      if (this.#form === "lines") text = text.replace(/^\r?\n/, "");
      this.#form = "chunks";
    }
    this.#held.push(text);
    this.#form ??= this.#guess(text);
    if (this.#form === undefined) return "";

    const whole = this.#take();
    if (!/[\ud800-\udbff]/.test(whole.slice(-1))) return whole;
    // Half of a surrogate pair waits for the other.
    this.#held.push(whole.slice(-1));
    return whole.slice(0, -1);
  }

  close(): string {
    this.#form ??= this.#areLinesLikely && !isJson(this.#held.join("")) ? "lines" : "chunks";
    return this.#take();
  }

  #guess(text: string): "lines" | "chunks" | undefined {
    for (const judge of this.#judges) {
      const evidence = judge(text);
      if (evidence === "sure") return "lines";
      this.#areLinesLikely ||= evidence === "likely";
    }
    this.#heldLength += text.length;
    return this.#heldLength > LONGEST_WAIT ? "chunks" : undefined;
  }

  #take(): string {
    const held = this.#held.splice(0);
    return this.#form === "lines" ? held.map((line) => `${line}\n`).join("") : held.join("");
  }
}
