// Tells a source's compression and encoding from its first bytes, and undoes them.

import { fatalFault } from "../../base/errors/fault.ts";

type Chunks = AsyncIterable<Uint8Array>;

/** How many first bytes it takes to tell the formats apart. */
const SIGNATURE = 4;
/** Formats that are known by their first bytes but not read, with what reads them. */
const FOREIGN: [RegExp, string, string][] = [
  [/^fd377a58/, "xz", "xz -dc FILE"],
  [/^425a683[1-9]/, "bzip2", "bzip2 -dc FILE"],
  [/^04224d18/, "LZ4", "lz4 -dc FILE"],
  [/^(fffe0000|0000feff|(7b|5b)000000)/, "UTF-32", "iconv -f UTF-32 -t UTF-8 FILE"],
];

export const SAVE_AS = "Save it as .xlsx with no password, or as CSV.";

/**
 * The bytes of one source as UTF-8, whatever compression and encoding its first bytes show. A zip archive
 * is left to `readZip`.
 */
export async function* decode<Other>(
  source: AsyncIterator<Uint8Array>,
  readZip: (chunks: Chunks) => AsyncIterable<Other>,
): AsyncGenerator<Uint8Array | Other> {
  let head: Uint8Array = new Uint8Array(0);
  let done = false;
  while (head.length < SIGNATURE && !done) {
    const next = await source.next();
    if (next.done) done = true;
    else head = joined(head, next.value);
  }
  const chunks = withHead(head, done ? undefined : source);
  const signature = Array.from(head.subarray(0, SIGNATURE), hex).join("");

  for (const [pattern, format, command] of FOREIGN) {
    if (!pattern.test(signature)) continue;
    throw fatalFault(`the input is ${format}`, `Pipe it in as text: ${command} | punctual`);
  }
  if (signature === "d0cf11e0") {
    throw fatalFault("the input is an .xls workbook, or one with a password", SAVE_AS);
  }
  if (signature === "504b0304") yield* readZip(chunks);
  else if (/^(1f8b|28b52ffd|5.2a4d18)/.test(signature)) {
    const { gunzip, unzstd } = await import("./decompress.ts");
    yield* decode(signature.startsWith("1f8b") ? gunzip(chunks) : unzstd(chunks), readZip);
  } else if (/^(fffe|(?!00)[0-7].00(?!00)..00)/.test(signature)) {
    yield* fromUtf16(chunks, "utf-16le");
  } else if (/^(feff|00(?!00)[0-7].00(?!00)..)/.test(signature)) {
    yield* fromUtf16(chunks, "utf-16be");
  } else {
    yield* chunks;
  }
}

async function* withHead(head: Uint8Array, rest?: AsyncIterator<Uint8Array>): Chunks {
  yield head;
  if (rest) yield* { [Symbol.asyncIterator]: () => rest };
}

async function* fromUtf16(chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const encoder = new TextEncoder();
  const recode = (chunk?: Uint8Array) => {
    try {
      return encoder.encode(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw fatalFault(
        `the UTF-16 text is ${
          chunk ? "broken on or after this line" : "cut off inside a character"
        }`,
        "Keep what is whole with: iconv -c -f UTF-16 -t UTF-8 FILE | punctual",
      );
    }
  };
  for await (const chunk of chunks) yield recode(chunk);
  yield recode();
}

function joined(head: Uint8Array, chunk: Uint8Array): Uint8Array {
  if (head.length === 0 && chunk.length >= SIGNATURE) return chunk;
  const both = new Uint8Array(head.length + chunk.length);
  both.set(head);
  both.set(chunk, head.length);
  return both;
}

function hex(byte: number): string {
  return byte.toString(16).padStart(2, "0");
}
