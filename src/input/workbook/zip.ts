// Finds the parts of a zip archive in its central directory, and unpacks them with the platform's inflater.

import { fatalFault, type Fault } from "../../base/errors/fault.ts";
import { viewOf } from "../../base/text/ascii.ts";

export const LARGEST_ARCHIVE = 2 ** 30;
const END_OF_DIRECTORY = 0x06054b50;
const END_OF_DIRECTORY_64 = 0x06064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const LOCAL_HEADER = 0x04034b50;
/** A size or an offset that is given in the entry's Zip64 field. */
const SEE_ZIP64 = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;
/** Deflate can unpack a thousandfold, so it is given this much at a time. */
const SLICE = 1 << 14;

export interface Part {
  readonly size: number;
  readonly method: number;
  readonly checksum: number;
  readonly packed: Uint8Array;
}

export function damaged(how: string): Fault {
  return fatalFault(
    `the workbook is damaged: ${how}`,
    "Open it in a spreadsheet, and save it again.",
  );
}

export function tooLarge(what: string): Fault {
  return fatalFault(
    `the workbook is too large: ${what}`,
    "Save the sheet as CSV, which may have any size.",
  );
}

/** The parts by their names in lower case. Throws `Fault`. */
export function partsOf(archive: Uint8Array): Map<string, Part> {
  let parts;
  try {
    parts = readDirectory(archive);
  } catch (error) {
    throw error instanceof RangeError
      ? damaged("it is cut off, or its directory is broken")
      : error;
  }
  const size = [...parts.values()].reduce((sum, part) => sum + part.size, 0);
  if (size > LARGEST_ARCHIVE) throw tooLarge("it unpacks to over 1 GiB");
  return parts;
}

/** Reading outside the archive is a `RangeError`, and so is a record that is not where it should be. */
function readDirectory(archive: Uint8Array): Map<string, Part> {
  const view = viewOf(archive);
  const short = (at: number) => view.getUint16(at, true);
  const word = (at: number) => view.getUint32(at, true);
  const long = (at: number) => Number(view.getBigUint64(at, true));
  const expect = (signature: number, at: number) => {
    if (word(at) !== signature) throw new RangeError();
  };
  let end = archive.length - 22;
  while (word(end) !== END_OF_DIRECTORY) end--;
  let count = short(end + 10);
  let at = word(end + 16);
  if (at === SEE_ZIP64 || count === 0xffff) {
    const end64 = long(end - 12);
    expect(END_OF_DIRECTORY_64, end64);
    count = long(end64 + 32);
    at = long(end64 + 48);
  }
  const parts = new Map<string, Part>();
  for (; count > 0; count--) {
    expect(DIRECTORY_ENTRY, at);
    const extras = at + 46 + short(at + 28);
    const fields = [word(at + 24), word(at + 20), word(at + 42)];
    let zip64 = extras;
    while (fields.includes(SEE_ZIP64) && short(zip64) !== 1) zip64 += 4 + short(zip64 + 2);
    const [size, packedSize, header] = fields.map((value, index) => {
      const before = fields.slice(0, index).filter((other) => other === SEE_ZIP64).length;
      return value === SEE_ZIP64 ? long(zip64 + 4 + 8 * before) : value;
    });
    expect(LOCAL_HEADER, header);
    const [name, localName] = [at + 46, header + 30]
      .map((from) => new TextDecoder().decode(archive.subarray(from, from + short(at + 28))));
    if (name !== localName) throw new RangeError();
    const start = header + 30 + short(header + 26) + short(header + 28);
    const packed = archive.subarray(start, start + packedSize);
    const part = { size, method: short(at + 10), checksum: word(at + 16), packed };
    parts.set(name.toLowerCase().replaceAll("\\", "/"), part);
    at = extras + short(at + 30) + short(at + 32);
  }
  return parts;
}

/** Throws `Fault`, at the latest after the last chunk. */
export async function* unpack(part: Part): AsyncGenerator<Uint8Array> {
  if (part.method !== STORED && part.method !== DEFLATED) {
    throw damaged("it is packed in an unknown way");
  }
  const slices = asGzip(part);
  const packed = new ReadableStream({
    pull(stream) {
      const { done, value } = slices.next();
      if (done) stream.close();
      else stream.enqueue(value);
    },
  });
  const reader = packed.pipeThrough(new DecompressionStream("gzip")).getReader();
  const read = () =>
    reader.read().catch(() => Promise.reject(damaged("a part fails its checksum")));
  let size = 0;
  try {
    for (let next = await read(); !next.done; next = await read()) {
      size += next.value.length;
      if (size > part.size) break;
      yield next.value;
    }
  } finally {
    reader.cancel().catch(() => {});
  }
  if (size !== part.size) throw damaged("a part is not of the size that it claims");
}

/** Zip and gzip have the same checksum, so in this form the inflater also checks the part. */
function* asGzip({ method, packed, checksum, size }: Part): Generator<Uint8Array> {
  yield Uint8Array.of(0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0);
  for (let at = 0; at < packed.length; at += SLICE) {
    const slice = packed.slice(at, at + SLICE);
    const { length } = slice;
    if (method === STORED) yield Uint8Array.of(0, length, length >> 8, ~length, ~length >> 8);
    yield slice;
  }
  if (method === STORED) yield Uint8Array.of(1, 0, 0, 0xff, 0xff);
  const trailer = new Uint8Array(8);
  viewOf(trailer).setUint32(0, checksum, true);
  viewOf(trailer).setUint32(4, size, true);
  yield trailer;
}
