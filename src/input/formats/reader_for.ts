// Picks the reader for a source of bytes.

import { JsonReader } from "../json/json_reader.ts";
import { beginsWithJson, type ReadingContext, type SourceReader } from "../source_reader.ts";

/** The formats are loaded only if one is asked for, or the source's first bytes are not plainly JSON. */
export async function readerFor(head: Uint8Array, context: ReadingContext): Promise<SourceReader> {
  const { format } = context.settings;
  return format === undefined && beginsWithJson(head)
    ? new JsonReader(context)
    : new (await import("./format_detector.ts")).FormatDetector(context, format);
}
