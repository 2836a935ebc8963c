// The interface of the readers of all formats: each is a stage that takes bytes, and yields what it finds in them.

import type { Fault } from "../base/errors/fault.ts";
import type { Message } from "../base/errors/message.ts";
import { latin1 } from "../base/text/ascii.ts";
import type { Notation } from "../time/notation.ts";
import type { Batch, JsonWriter } from "./batch.ts";
import type { TableStyle } from "./table_style.ts";
import type { Values } from "./fields/roles.ts";
import type { FieldTest, Log } from "./formats/log.ts";
import type { ParsedRecord } from "./json/parse_record.ts";
import type { Scanner } from "./scan/scanner.ts";
import type { FastTimeline } from "./scan/times/fast_timeline.ts";
import type { InputSettings } from "./settings.ts";

/** A record for the plain path. With a `writer`, its bytes are not yet JSON. */
export interface FoundRecord extends ParsedRecord {
  readonly writer?: JsonWriter;
  readonly called?: Values | undefined;
}

/** Jobs that the scanner has read, one other record, or what is wrong with one. Each is valid until the next. */
export type Found = Batch | FoundRecord | Fault;

/** Reads the bytes of one source. It does no I/O. */
export interface SourceReader {
  /** The line of the record being read. */
  readonly line: number;
  /** The chunk is copied if it is needed later, so its owner may reuse it. */
  read(chunk: Uint8Array): Iterable<Found>;
  close(): Iterable<Found>;
  /** Set by a reader that holds bad lines back, in case a table's header follows. */
  readonly isHoldingLines?: boolean;
  /** Tells such a reader that the input has been quiet for some milliseconds more. */
  waited?(milliseconds: number): Iterable<Found>;
  /** Set by a reader whose lines another thread could scan, as they stand in the source. */
  readonly lines?: LineReader | undefined;
}

/** A reader of one record to a line. */
export interface LineReader {
  /** It is another one once the lines have another layout. */
  readonly scanner: Scanner | undefined;
  /** Whether all that it was given has been read, so that a new line begins. */
  readonly isAtFreshLine: boolean;
  /** Takes the next lines, which were scanned elsewhere. */
  takeScanned(batch: Batch): Iterable<Found>;
}

/** What a reader may know of its feed, and tell of its source. */
export interface ReadingContext {
  readonly settings: InputSettings;
  readonly notation: Notation;
  /** What a scanner needs. Undefined until the first job has shown its kind of times. */
  readonly fast: FastTimeline | undefined;
  /** Whether `scanObject` may read the jobs. */
  readonly scansObjects?: boolean;
  /** What a record must pass to be a job. */
  readonly tests: readonly FieldTest[];
  /** Takes what the source's format says of it, before its first job. Undefined if it is no log. */
  supply(log: Log | undefined): void;
  /** Hears that the source is a table. */
  beginTable(table: TableStyle): void;
  /** Counts lines of a log that are no requests. */
  passOver(lines?: number): void;
  /** The user has been warned of bytes that are not UTF-8, so the scanner may take them. */
  readonly takesAnyBytes: boolean;
  warn(kind: string, warning: Message): void;
}

/** Whether the bytes plainly begin with a JSON record, so no other format need be tried. */
export function beginsWithJson(bytes: Uint8Array): boolean {
  const text = latin1(bytes.subarray(0, 64));
  return /^(\xef\xbb\xbf)?[\s\0]*(\[\s*)?\{\s*"/.test(text) &&
    !mayBeDocker(text);
}

/** Whether the first key is `log`, or may yet become that, as in the files that Docker writes. */
export function mayBeDocker(text: string): boolean {
  return '{"log"'.startsWith(text.slice(0, 6));
}
