// Gives iterables, Web Streams and Node streams one way to be read and stopped.

import { LARGEST_CHUNK } from "./collections/byte_buffer.ts";

/**
 * Where a feed comes from: byte chunks, text (in chunks or as whole lines), or job objects.
 *
 * @example
 * ```ts
 * import type { Source } from "@punctual/schedule";
 *
 * const body: Source = new Response('{"deadline":1,"weight":2}\n').body!;
 * const lines: Source = ['{"deadline":1,"weight":2}'];
 * const jobs: Source = [{ deadline: 1, weight: 2 }];
 * ```
 */
export type Source<Job = unknown> =
  | Iterable<Job | Uint8Array | string>
  | AsyncIterable<Job | Uint8Array | string>
  | ReadableStream<Job | Uint8Array | string>;

/** Any source, behind one way to pull from it and one way to stop it. */
export interface OpenSource {
  /** Its items are known to be lines without their ends. */
  readonly givesLines?: boolean;
  /** Not a promise where the source is synchronous. A byte chunk is valid until the next call. */
  next(): IteratorResult<unknown> | Promise<IteratorResult<unknown>>;
  /** Takes effect even while a call to `next` is waiting, where the source allows that. A second call does nothing. */
  cancel(reason: unknown): unknown;
}

/** What Node's streams and `readline` have beside their iterators. */
interface NodeSource {
  on?(event: string, listener: () => void): unknown;
  readonly closed?: unknown;
  destroy?(): void;
  close?(): void;
}

/**
 * Takes hold of a source, without reading from it. Call it before any `await`: `readline` drops the
 * lines that come while nobody holds its iterator, and a Node stream that fails unheard ends the process. Throws a `TypeError` for what is no source.
 */
export function openSource(source: Source): OpenSource {
  // These are iterable, but by the character or the byte.
  if (typeof source === "string" || source instanceof Uint8Array) return openSource([source]);
  const object = Object(source);
  const node: NodeSource = object;
  if ("getReader" in object) return new StreamSource(object);
  if (!(Symbol.iterator in object || Symbol.asyncIterator in object)) {
    throw new TypeError("the source must be an iterable, an async iterable or a ReadableStream");
  }
  const isReadline = node.on !== undefined && node.destroy === undefined;
  if (isReadline && node.closed === true) {
    throw new TypeError(
      "the readline source has closed, and its lines are gone: pass it on before any await",
    );
  }
  // Its iterator throws the same error, once it is read.
  if (typeof node.on === "function") node.on("error", () => {});
  const iterator = (object[Symbol.asyncIterator] ?? object[Symbol.iterator]).call(object);
  let isCancelled = false;
  return {
    givesLines: isReadline && "question" in node,
    next: () => iterator.next(),
    cancel() {
      if (isCancelled) return;
      isCancelled = true;
      // Returning their iterators would leave `readline` open, and wait for a stream's next chunk.
      if (isReadline) node.close?.();
      else node.destroy?.();
      return iterator.return?.();
    },
  };
}

/** A source gets so many milliseconds to clean up. One that wraps a branch of a `tee()` would take for ever. */
const CLEAN_UP = 1000;

/** Cancels a source, and waits a little for it. A failure there would only hide the reason. */
export async function cancelSource(source: OpenSource, reason: unknown): Promise<void> {
  let timer;
  try {
    const cancelled = source.cancel(reason);
    if (cancelled === undefined) return;
    await new Promise((resolve) => {
      timer = setTimeout(resolve, CLEAN_UP);
      Promise.resolve(cancelled).then(resolve, resolve);
    });
  } catch {
    // The source has failed by itself.
  } finally {
    if (timer !== undefined) clearTimeout(timer);
  }
}

type Reader = ReadableStreamDefaultReader<unknown> | ReadableStreamBYOBReader;
type Read = () => Promise<{ done: boolean }>;

/** A Web Stream as an `OpenSource`, which allocates nothing for a byte stream. It is locked from the first read until its end. */
class StreamSource {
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
