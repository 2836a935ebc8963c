// Gives iterables, Web Streams and Node streams one way to be read and stopped.

import { StreamSource } from "./stream_source.ts";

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
