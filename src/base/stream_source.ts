// Pulls chunks from a Web `ReadableStream`, without allocating where it is a byte stream.

import { LARGEST_CHUNK } from "./collections/byte_buffer.ts";

type Reader = ReadableStreamDefaultReader<unknown> | ReadableStreamBYOBReader;
type Read = () => Promise<{ done: boolean }>;

/** A stream as an `OpenSource`. It is locked from the first read until its end. */
export class StreamSource {
  readonly #stream: ReadableStream<unknown>;
  #reader: Reader | undefined;
  #read: Read | undefined;

  constructor(stream: ReadableStream<unknown>) {
    this.#stream = stream;
  }

  async next(): Promise<IteratorResult<unknown>> {
    this.#read ??= this.#lock();
    const result = await this.#read();
    if (result.done) this.#reader!.releaseLock();
    return result as IteratorResult<unknown>;
  }

  /** Nothing is waited for: one branch of a `tee()` is cancelled only once the other is too. */
  cancel(reason: unknown): void {
    (this.#reader ?? this.#stream).cancel(reason).catch(() => {});
    this.#reader?.releaseLock();
  }

  #lock(): Read {
    try {
      this.#reader = this.#stream.getReader({ mode: "byob" });
      return readsAhead(this.#reader);
    } catch {
      const reader = this.#stream.getReader();
      this.#reader = reader;
      return () => reader.read();
    }
  }
}

/** Two buffers take turns: one is being filled while the other is scanned. */
function readsAhead(reader: ReadableStreamBYOBReader): Read {
  // By the Streams standard, `close()` leaves a read into our buffer waiting until the source also
  // calls `respond(0)`, and many never do. Releasing the lock ends that read.
  let isClosed = false;
  reader.closed.then(() => {
    isClosed = true;
    reader.releaseLock();
  }, () => {});
  const readInto = (buffer: ArrayBuffer) =>
    reader.read(new Uint8Array(buffer)).catch((error) => {
      if (isClosed) return { done: true as const };
      throw error;
    });

  let spare = new ArrayBuffer(LARGEST_CHUNK);
  let ahead: ReturnType<typeof readInto> | undefined;
  return async () => {
    const result = await (ahead ?? readInto(new ArrayBuffer(LARGEST_CHUNK)));
    if (result.done) return result;
    ahead = readInto(spare);
    // If it fails, the next call hears of it.
    ahead.catch(() => {});
    spare = result.value.buffer;
    return result;
  };
}
