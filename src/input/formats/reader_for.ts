// Picks the reader for a source of bytes.

import { JsonReader } from "../json/json_reader.ts";
import { beginsWithJson, type JobSink, type SourceReader } from "../source_reader.ts";

/** The formats are loaded only if one is asked for, or the source's first bytes are not plainly JSON. */
export async function readerFor(head: Uint8Array, sink: JobSink): Promise<SourceReader> {
  const { format } = sink.settings.options;
  return format === undefined && beginsWithJson(head)
    ? new JsonReader(sink)
    : new (await import("./format_detector.ts")).FormatDetector(sink, format);
}
