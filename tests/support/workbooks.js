// Builds workbooks by hand, so that a test can use what the standard allows and no program writes.
import { crc32, deflateRawSync } from "node:zlib";

function littleEndian(...fields) {
  return Buffer.concat(fields.map(([size, value]) => {
    const bytes = Buffer.alloc(size);
    bytes.writeUIntLE(value, 0, size);
    return bytes;
  }));
}

/** A zip archive of texts by name. With `claimedSize`, each part lies about its size. */
export function zipOf(parts, { isStored = false, claimedSize } = {}) {
  const files = [];
  const directory = [];
  for (const [path, text] of Object.entries(parts)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(text)];
    const packed = isStored ? bytes : deflateRawSync(bytes);
    const sizes = [[4, crc32(bytes)], [4, packed.length], [4, claimedSize ?? bytes.length]];
    const common = [[2, 20], [2, 0], [2, isStored ? 0 : 8], [4, 0], ...sizes, [2, name.length], [
      2,
      0,
    ]];
    const offset = [4, Buffer.concat(files).length];
    directory.push(littleEndian([4, 0x02014b50], [2, 20], ...common, [6, 0], [4, 0], offset), name);
    files.push(littleEndian([4, 0x04034b50], ...common), name, packed);
  }
  const count = [2, directory.length / 2];
  const [size, offset] = [directory, files].map((list) => [4, Buffer.concat(list).length]);
  const end = littleEndian([4, 0x06054b50], [4, 0], count, count, size, offset, [2, 0]);
  return Buffer.concat([...files, ...directory, end]);
}

/** The parts of a workbook, at unusual paths and with prefixes. Styles 1 to 3 are a date, a duration and money. */
export function partsOf(sheets, { strings = "", properties = "" } = {}) {
  const relation = (id, type, target) =>
    `<Relationship Id="${id}" Type="urn:x/${type}" Target="${target}"/>`;
  const names = Object.keys(sheets);
  return {
    "_rels/.rels": `<Relationships>${
      relation("a", "officeDocument", "/book/main.xml")
    }</Relationships>`,
    "book/main.xml": `<x:workbook><x:workbookPr ${properties}/><x:sheets>${
      names.map((name, at) => `<x:sheet name="${name}" r:id="r${at}"/>`).join("")
    }</x:sheets></x:workbook>`,
    "book/_rels/main.xml.rels": `<Relationships>${
      names.map((_, at) => relation(`r${at}`, "worksheet", `../tabs/${9 - at}.xml`)).join("")
    }${relation("s", "styles", "looks.xml")}${
      relation("t", "sharedStrings", "texts.xml")
    }</Relationships>`,
    "book/looks.xml": `<styleSheet><numFmts><numFmt numFmtId="170" formatCode="[h]:mm"/>
      <numFmt numFmtId="171" formatCode="[Red]0.00&quot; days&quot;"/></numFmts>
      <cellXfs><xf/><xf numFmtId="22"/><xf numFmtId="170"/><xf numFmtId="171"/></cellXfs></styleSheet>`,
    "book/texts.xml": `<sst>${strings}</sst>`,
    ...Object.fromEntries(names.map((name, at) => [
      `tabs/${9 - at}.xml`,
      `<x:worksheet><x:sheetData>${sheets[name].map(rowOf).join("")}</x:sheetData></x:worksheet>`,
    ])),
  };
}

/** A cell is a number, text, or its own XML. */
function rowOf(cells) {
  const cellOf = (cell) => {
    if (typeof cell === "number") return `<x:c><x:v>${cell}</x:v></x:c>`;
    return cell.startsWith("<") ? cell : `<x:c t="inlineStr"><x:is><x:t>${cell}</x:t></x:is></x:c>`;
  };
  return `<x:row>${cells.map(cellOf).join("")}</x:row>`;
}
