// Parses the XML of a workbook's part as a stream. It knows no DTD, so no entity can grow, and it takes
// names without their prefixes.

import { damaged } from "./zip.ts";

const MOST_DEPTH = 64;
/** No tag or text is longer. A cell has at most 32,767 characters. */
const LONGEST_TOKEN = 1 << 20;
/** So much is parsed between two turns of the caller. */
const SLICE = 1 << 16;
const TAG =
  /<(\/?)(?:[\w.-]+:)?([\w.-]+)((?:\s+[^\s=<>/]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*)\s*(\/?)>/y;
const ATTRIBUTE = /\s(?:[\w.-]+:)?([^\s=:]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
/** What begins and ends the markup that is no tag. */
const ASIDES = [["<![CDATA[", "]]>"], ["<!--", "-->"], ["<?", "?>"]];
const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));

/** `path` has the names of the elements that are open, with this one last. */
export interface XmlHandler {
  open?(name: string, attributes: string, path: readonly string[]): void;
  text?(text: string, path: readonly string[]): void;
  close?(name: string): void;
}

/** Yields whenever the handler may have heard something. Throws `Fault`. */
export async function* parseXml(
  chunks: AsyncIterable<Uint8Array>,
  handler: XmlHandler,
): AsyncGenerator<void> {
  const path: string[] = [];
  let decoder: TextDecoder | undefined;
  let rest = "";
  for await (const chunk of chunks) {
    decoder ??= new TextDecoder({ 0xff: "utf-16le", 0xfe: "utf-16be" }[chunk[0]] ?? "utf-8");
    for (let at = 0; at < chunk.length; at += SLICE) {
      const text = rest + decoder.decode(chunk.subarray(at, at + SLICE), { stream: true });
      rest = text.slice(parseSome(text, path, handler));
      if (rest.length > LONGEST_TOKEN) {
        throw damaged("its XML is broken, or has a text of over a megabyte");
      }
      yield;
    }
  }
  if (path.length > 0 || rest.trim() !== "") throw damaged("its XML is broken, or ends too soon");
}

/** Returns where the first token begins that is not whole. */
function parseSome(text: string, path: string[], handler: XmlHandler): number {
  for (let at = 0;;) {
    const start = text.indexOf("<", at);
    if (start < 0) return at;
    if (start > at) handler.text?.(unescaped(text.slice(at, start)), path);
    TAG.lastIndex = start;
    const tag = TAG.exec(text);
    if (tag === null) {
      at = passAside(text, start, path, handler);
      if (at === start) return at;
      continue;
    }
    at = TAG.lastIndex;
    const name = tag[2];
    if (tag[1] === "") {
      if (path.push(name) > MOST_DEPTH) throw damaged("its XML is nested too deeply");
      handler.open?.(name, tag[3], path);
      if (tag[4] === "") continue;
    }
    if (path.pop() !== name) throw damaged("its XML closes an element that is not open");
    handler.close?.(name);
  }
}

/** Returns the place after a comment or the like, or `start` if that is not whole yet. */
function passAside(text: string, start: number, path: string[], handler: XmlHandler): number {
  if (/^<![A-Z]/i.test(text.slice(start, start + 3))) throw damaged("its XML declares entities");
  const [opening, closing] = ASIDES.find(([opening]) => text.startsWith(opening, start)) ?? [];
  const end = opening === undefined ? -1 : text.indexOf(closing!, start + opening.length);
  if (end < 0) return start;
  if (closing === "]]>") handler.text?.(text.slice(start + opening!.length, end), path);
  return end + closing!.length;
}

/** By their names without a prefix. */
export function attributesIn(attributes: string): Record<string, string | undefined> {
  const values: Record<string, string> = {};
  ATTRIBUTE.lastIndex = 0;
  for (let match = ATTRIBUTE.exec(attributes); match; match = ATTRIBUTE.exec(attributes)) {
    values[match[1]] = unescaped(match[2] ?? match[3]);
  }
  return values;
}

function unescaped(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:#(x[\da-f]+|\d+);|(\w+);)?/gi, (_, number, name) => {
    const code = Number(`0${number}`);
    const meant = code <= 0x10ffff ? String.fromCodePoint(code) : ENTITIES.get(name);
    if (meant === undefined) throw damaged("its XML has an entity that is not known");
    return meant;
  });
}
