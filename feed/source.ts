import { LARGEST_CHUNK } from "./batch.ts";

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
  /** Not a promise where the source is synchronous. A byte chunk is valid until the next call. */
  next(): IteratorResult<unknown> | Promise<IteratorResult<unknown>>;
  /** Takes effect even while a call to `next` is waiting, where the source allows that. */
  cancel(reason: unknown): unknown;
}

/** Throws a `TypeError` for what is no source. */
export function checkSource(source: unknown): void {
  const object = Object(source);
  if (Symbol.iterator in object || Symbol.asyncIterator in object || "getReader" in object) return;
  throw new TypeError("the source must be an iterable, an async iterable or a ReadableStream");
}

export function openSource(source: Source): OpenSource {
  // These are iterable, but by the character or the byte.
  if (typeof source === "string" || source instanceof Uint8Array) return openSource([source]);
  if ("getReader" in source) return openStream(source);
  const iterator = Symbol.asyncIterator in source
    ? source[Symbol.asyncIterator]()
    : source[Symbol.iterator]();
  return {
    next: () => iterator.next(),
    cancel() {
      // A Node stream's iterator would not return before its next chunk came.
      (source as { destroy?(): void }).destroy?.();
      return iterator.return?.();
    },
  };
}

function openStream(stream: ReadableStream<unknown>): OpenSource {
  const bytes = byteReaderOf(stream), reader = bytes ?? stream.getReader();
  const read = bytes ? readsAhead(bytes) : () => (reader as ReadableStreamDefaultReader).read();
  return {
    async next() {
      const result = await read();
      if (result.done) reader.releaseLock();
      return result as IteratorResult<unknown>;
    },
    cancel: (reason) => reader.cancel(reason).finally(() => reader.releaseLock()),
  };
}

/** Two buffers take turns: one is being filled while the other is scanned, and none is allocated. */
function readsAhead(reader: ReadableStreamBYOBReader): () => Promise<{ done: boolean }> {
  let spare = new ArrayBuffer(LARGEST_CHUNK);
  let ahead: Promise<ReadableStreamReadResult<Uint8Array<ArrayBuffer>>> | undefined;
  return async () => {
    const result = await (ahead ?? reader.read(new Uint8Array(LARGEST_CHUNK)));
    if (result.done) return result;
    ahead = reader.read(new Uint8Array(spare));
    // If it fails, the next call hears of it.
    ahead.catch(() => {});
    spare = result.value.buffer;
    return result;
  };
}

function byteReaderOf(stream: ReadableStream<unknown>): ReadableStreamBYOBReader | undefined {
  try {
    return stream.getReader({ mode: "byob" });
  } catch {
    return undefined;
  }
}
