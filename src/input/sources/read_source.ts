// Tells from its first item whether a source holds bytes, text or job objects, and yields UTF-8 or
// objects.

import type { Fault } from "../../base/errors/fault.ts";
import type { InputSettings } from "../settings.ts";
import type { SheetStart } from "../table_style.ts";
import { decode } from "./decode.ts";
import type { OpenSource } from "../../base/source.ts";

/** Items taken from a synchronous source between two awaits. */
const GROUP = 256;

/** UTF-8 bytes, or a group of job objects. A workbook also gives its sheet, and the fault of a bad row. */
export type Piece = Uint8Array | unknown[] | SheetStart | Fault;

export async function* readSource(
  source: OpenSource,
  settings: InputSettings,
): AsyncGenerator<Piece> {
  const first = await source.next();
  if (first.done) return;
  if (bytesOf(first.value) !== undefined) {
    yield* decode(chunksOf(first.value, source), (chunks) => readWorkbook(chunks, settings));
  } else if (typeof first.value === "string") {
    const { TextJoiner } = await import("./text_joiner.ts");
    const joiner = new TextJoiner(settings, source.givesLines);
    const encoder = new TextEncoder();
    for await (const group of groupsOf(first.value, source)) {
      const texts = group.map((text) =>
        typeof text === "string" ? joiner.push(text) : mixed("text")
      );
      yield encoder.encode(texts.join(""));
    }
    yield encoder.encode(joiner.close());
  } else {
    yield* groupsOf(first.value, source);
  }
}

async function* readWorkbook(
  chunks: AsyncIterable<Uint8Array>,
  settings: InputSettings,
): AsyncGenerator<Piece> {
  const { Workbook } = await import("../workbook/workbook.ts");
  const { sheetFeed } = await import("../workbook/sheet_feed.ts");
  yield* sheetFeed(await Workbook.open(chunks), settings);
}

async function* chunksOf(first: unknown, source: OpenSource): AsyncGenerator<Uint8Array> {
  let next: IteratorResult<unknown> = { value: first };
  for (; !next.done; next = await source.next()) {
    yield bytesOf(next.value) ?? mixed("bytes");
  }
}

async function* groupsOf(first: unknown, source: OpenSource): AsyncGenerator<unknown[]> {
  // An item that had to be waited for goes on alone, since the next may be long in coming.
  let isWaitedFor = true;
  for (let group = [first];;) {
    if (isWaitedFor || group.length === GROUP) {
      yield group;
      group = [];
    }
    const pulled = source.next();
    isWaitedFor = "then" in pulled;
    const next = "then" in pulled ? await pulled : pulled;
    if (next.done) return yield group;
    group.push(next.value);
  }
}

export function bytesOf(item: unknown): Uint8Array | undefined {
  if (item instanceof ArrayBuffer) return new Uint8Array(item);
  // A Node Buffer becomes a plain view, so that the code after this sees one type.
  if (ArrayBuffer.isView(item)) {
    return new Uint8Array(item.buffer, item.byteOffset, item.byteLength);
  }
}

function mixed(kind: string): never {
  throw new TypeError(`a source that begins with ${kind} must hold nothing else`);
}
