// Reads an `.xlsx` workbook by ECMA-376: its sheets, found through their relationships, and their rows.

import { ByteBuffer } from "../../base/collections/byte_buffer.ts";
import { fatalFault } from "../../base/errors/fault.ts";
import { show } from "../../base/text/escape.ts";
import { SAVE_AS } from "../sources/decode.ts";
import { builtInKind, type DateSystem, kindOfFormat, type NumberKind, shownAs } from "./numbers.ts";
import { attributesIn, parseXml, type XmlHandler } from "./xml.ts";
import { damaged, LARGEST_ARCHIVE, type Part, partsOf, tooLarge, unpack } from "./zip.ts";

/** The shared strings and the styles are held in memory, so each such part may have no more bytes. */
const LARGEST_HELD = 2 ** 28;
const MOST_ROWS = 2 ** 24;
const MOST_COLUMNS = 2 ** 14;
const LONGEST_TEXT = 2 ** 20;

/** A cell such as `#N/A`, or a formula that was never worked out. */
export class CellError {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type CellValue = string | number | boolean | CellError;

/** It has a cell that is not empty. Rows count from 1, and columns from 0. */
export interface Row {
  readonly number: number;
  readonly cells: (CellValue | undefined)[];
}

export interface Sheet {
  readonly name: string;
  readonly isVisible: boolean;
  readonly part: Part;
}

export class Workbook {
  /** Those with cells, in their order. */
  readonly sheets: Sheet[] = [];
  readonly #parts: Map<string, Part>;
  readonly #strings: string[] = [];
  /** By a cell's style. */
  readonly #kinds: NumberKind[] = [];
  #system: DateSystem = 1900;

  private constructor(archive: Uint8Array) {
    this.#parts = partsOf(archive);
  }

  /** A zip archive has its directory at its end, so it is held whole, though packed. Throws `Fault`. */
  static async open(chunks: AsyncIterable<Uint8Array>): Promise<Workbook> {
    const archive = new ByteBuffer();
    for await (const chunk of chunks) {
      if (archive.length + chunk.length > LARGEST_ARCHIVE) throw tooLarge("it has over 1 GiB");
      archive.append(chunk);
    }
    const workbook = new Workbook(archive.take());
    await workbook.#readContents();
    return workbook;
  }

  /** Unpacks a sheet to its end, so that no row of a damaged one is ever read. Throws `Fault`. */
  async check({ part }: Sheet): Promise<void> {
    for await (const _ of unpack(part));
  }

  /** The rows of a sheet, a few at a time. Throws `Fault`. */
  async *rowsOf({ part }: Sheet): AsyncGenerator<Row[]> {
    const rows: Row[] = [];
    let row: Row = { number: 0, cells: [] };
    let column = -1;
    let cell: ReturnType<typeof attributesIn> = {};
    let text: string | undefined;
    let hasFormula = false;
    const handler: XmlHandler = {
      open(name, attributes) {
        if (name === "row") {
          const number = Number(attributesIn(attributes).r ?? row.number + 1);
          if (!(number > row.number && number <= MOST_ROWS)) {
            throw damaged("its rows are out of order");
          }
          row = { number: Math.floor(number), cells: [] };
          column = -1;
        } else if (name === "c") {
          cell = attributesIn(attributes);
          column = cell.r === undefined ? column + 1 : columnOf(cell.r);
          if (!(column >= 0 && column < MOST_COLUMNS)) {
            throw damaged("a cell lies outside its sheet");
          }
          text = undefined;
          hasFormula = false;
        } else if (name === "f") hasFormula = true;
      },
      text(more, path) {
        if (path.at(-1) === "v" || isShownText(path)) text = joined(text ?? "", more);
      },
      close: (name) => {
        if (name === "row" && row.cells.length > 0) rows.push(row);
        if (name !== "c") return;
        const lacksValue = hasFormula && text === undefined && cell.t !== "str";
        const value = lacksValue
          ? new CellError("a formula with no value")
          : this.#valueOf(cell, text ?? "");
        if (value !== undefined) row.cells[column] = value;
      },
    };
    for await (const _ of parseXml(unpack(part), handler)) yield rows.splice(0);
  }

  #valueOf(
    { t: type = "n", s: style = "0" }: Record<string, string | undefined>,
    text: string,
  ): CellValue | undefined {
    if (text.trim() === "") return undefined;
    if (type === "e") return new CellError(text);
    if (type === "b") return isTrue(text);
    if (type === "d") return text.replace(/T00:00:00(\.0+)?Z?$|Z$/, "").replace("T", " ");
    if (type === "str" || type === "inlineStr") return withoutEscapes(text);
    const number = Number(text);
    const value = type === "s"
      ? this.#strings[number]
      : shownAs(this.#kinds[Number(style)] ?? "number", number, this.#system);
    if (value === undefined || !Number.isFinite(number)) {
      throw damaged(`a cell has the value ${show(text)}`);
    }
    return typeof value === "string" && value.trim() === "" ? undefined : value;
  }

  async #readContents(): Promise<void> {
    const main = (await this.#relationsOf("")).find(({ type }) => type === "officeDocument");
    const path = main?.path ?? "xl/workbook.xml";
    if (this.#parts.has("content.xml") || path.endsWith(".bin")) {
      throw fatalFault(
        "the input is a spreadsheet in a form that is not read, such as .ods",
        SAVE_AS,
      );
    }
    if (!this.#parts.has(path)) {
      if (this.#parts.has("[content_types].xml")) throw damaged("it has no list of sheets");
      throw fatalFault(
        "the input is a zip archive",
        "Pipe it in as text: unzip -p FILE | punctual",
      );
    }
    const relations = await this.#relationsOf(path);
    await this.#parse(path, {
      open: (element, attributes) => {
        const { name = "", state = "visible", id, date1904 } = attributesIn(attributes);
        if (element === "workbookPr" && isTrue(date1904)) this.#system = 1904;
        if (element !== "sheet") return;
        const relation = relations.find((relation) => relation.id === id);
        if (relation === undefined) throw damaged(`the sheet ${show(name)} is missing`);
        if (relation.type !== "worksheet") return;
        this.sheets.push({
          name,
          isVisible: state === "visible",
          part: this.#partAt(relation.path),
        });
      },
    });
    const pathOf = (type: string) => relations.find((relation) => relation.type === type)?.path;
    // Some writers name these two parts, and leave them out if they are empty.
    const [styles, strings] = [pathOf("styles"), pathOf("sharedStrings")];
    if (this.#parts.has(styles!)) await this.#readStyles(styles!);
    if (this.#parts.has(strings!)) await this.#readStrings(strings!);
  }

  async #readStyles(path: string): Promise<void> {
    const custom = new Map<number, NumberKind>();
    await this.#parse(path, {
      open: (name, attributes, path) => {
        const parent = path.at(-2);
        if (parent !== "numFmts" && parent !== "cellXfs") return;
        const { numFmtId = "0", formatCode = "" } = attributesIn(attributes);
        const id = Number(numFmtId);
        if (name === "numFmt") custom.set(id, kindOfFormat(formatCode));
        else if (name === "xf") this.#kinds.push(custom.get(id) ?? builtInKind(id));
        if (custom.size + this.#kinds.length > MOST_ROWS / 16) {
          throw tooLarge("it has a million styles");
        }
      },
    });
  }

  async #readStrings(path: string): Promise<void> {
    let text = "";
    await this.#parse(path, {
      text(more, path) {
        if (isShownText(path)) text = joined(text, more);
      },
      close: (name) => {
        if (name !== "si") return;
        if (this.#strings.push(withoutEscapes(text)) > MOST_ROWS / 2) {
          throw tooLarge("it has too many texts");
        }
        text = "";
      },
    });
  }

  /** What a part refers to. The path of the whole package is empty. */
  async #relationsOf(
    path: string,
  ): Promise<{ id: string | undefined; type: string; path: string }[]> {
    const list = path.replace(/[^/]*$/, (name) => `_rels/${name}.rels`);
    const relations: { id: string | undefined; type: string; path: string }[] = [];
    const open = (_: string, attributes: string) => {
      const { Id: id, Type: type = "", Target: target } = attributesIn(attributes);
      if (target === undefined || /^\w+:/.test(target)) return;
      if (relations.length > MOST_COLUMNS) throw tooLarge("it has too many parts");
      const { pathname } = new URL(target.replace(/^[/\\]+/, "/"), `file:///${path}`);
      const name = this.#parts.has(pathname.slice(1).toLowerCase()) ? pathname : unescape(pathname);
      relations.push({ id, type: type.replace(/.*\//, ""), path: name.slice(1).toLowerCase() });
    };
    if (this.#parts.has(list)) await this.#parse(list, { open });
    return relations;
  }

  async #parse(path: string, handler: XmlHandler): Promise<void> {
    const part = this.#partAt(path);
    if (part.size > LARGEST_HELD) throw tooLarge("its texts or styles take over 256 MiB");
    for await (const _ of parseXml(unpack(part), handler));
  }

  #partAt(path: string): Part {
    const part = this.#parts.get(path);
    if (part === undefined) throw damaged(`its part ${show(path)} is missing`);
    return part;
  }
}

/** The column of a reference such as `AB12`. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 0x41; at++) {
    column = 26 * column + (reference.charCodeAt(at) & 31);
  }
  return column - 1;
}

/** Text may come in runs of different fonts. A guide to its pronunciation is not shown. */
function isShownText(path: readonly string[]): boolean {
  return path.at(-1) === "t" && path.at(-2) !== "rPh";
}

function joined(text: string, more: string): string {
  if (text.length + more.length > LONGEST_TEXT) {
    throw tooLarge("a cell has over a million characters");
  }
  return text + more;
}

/** A character that XML cannot hold is written as `_x000D_`. */
function withoutEscapes(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));
}

function isTrue(text: string | undefined): boolean {
  return text === "1" || text === "true";
}
