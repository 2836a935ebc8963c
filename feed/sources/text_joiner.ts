// Turns a source of strings into one text, putting back line ends that were taken off.

import { isJson } from "../records/parse_record.ts";

/** After this much text with no sign of whole lines, the strings are taken for chunks. */
const LONGEST_DOUBT = 1 << 20;

/**
 * Joins a source of strings, which may be arbitrary chunks or whole lines without their line ends.
 * A line break anywhere shows chunks. Whole records with none between them show lines, and so do a
 * table's header and two rows.
 */
export class TextJoiner {
  #form: "lines" | "chunks" | undefined;
  readonly #held: string[] = [];
  #heldLength = 0;
  /** How the first string that is not blank begins, and the last such string. */
  #first = "";
  #previous = "";
  #sawObject = false;
  /** The strings so far that end in a record, after a prefix. */
  #prefixed = 0;
  readonly #fields: string[];
  /** The separators in the string that names all the fields, and the rows like it since. */
  #table: { separators: number[]; rows: number } | undefined;

  /** `fields` are those that a table's header would name. */
  constructor(fields: string[], givesLines = false) {
    this.#fields = fields.map((field) => field.split(".")[0].toLowerCase());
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
    const sawRecord = this.#sawObject || this.#prefixed > 0 || Boolean(this.#table?.rows);
    this.#form ??= sawRecord && !isJson(this.#held.join("")) ? "lines" : "chunks";
    return this.#take();
  }

  #guess(text: string): "lines" | "chunks" | undefined {
    const first = this.#first, previous = this.#previous;
    if (text.trim() !== "") {
      this.#first ||= text.trim().replace(/\s+/g, " ").slice(0, 64);
      this.#previous = text;
    }
    if (isWholeObject(text)) {
      this.#sawObject = true;
      // A chunk may happen to be an object inside a record, but never right after another.
      if (!/^[[{]/.test(first) || isWholeObject(previous)) return "lines";
    }
    const isIndentedJson = this.#held.length === 2 && /^[[{]\r?$/.test(previous) &&
      /^( {2}|\t)\s*\S/.test(text);
    if (isIndentedJson) return "lines";
    if (!/^(\[ ?)?(\{|$)/.test(this.#first) && this.#showsOtherLines(text)) return "lines";
    return (this.#heldLength += text.length) > LONGEST_DOUBT ? "chunks" : undefined;
  }

  /** Whether the strings are by now seen to be the lines of a container's log, or of a table. */
  #showsOtherLines(text: string): boolean {
    const brace = text.indexOf("{");
    if (brace > 0 && isWholeObject(text.slice(brace)) && ++this.#prefixed === 2) return true;
    const unquoted = text.replace(/"[^"]*"/g, ""), table = this.#table;
    const separators = [..."\t,;|"].map((mark) => unquoted.split(mark).length - 1);
    if (table !== undefined) {
      const most = Math.max(...table.separators);
      if (text.trim() !== "" && separators[table.separators.indexOf(most)] >= most) {
        return ++table.rows === 2;
      }
    }
    const lower = text.toLowerCase();
    const isHeader = this.#fields.length > 0
      ? this.#fields.every((field) => lower.includes(field))
      : Math.max(...separators) > 1;
    if (isHeader && !table?.rows) this.#table = { separators, rows: 0 };
    return false;
  }

  #take(): string {
    const held = this.#held.splice(0);
    return this.#form === "lines" ? held.map((line) => `${line}\n`).join("") : held.join("");
  }
}

function isWholeObject(text: string): boolean {
  const trimmed = text.trim();
  return trimmed.startsWith("{") && trimmed.endsWith("}") && isJson(trimmed);
}
