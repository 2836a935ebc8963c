// Lets one loop read an iterable, an async iterable or a Web Stream.

/** An iterable, an async iterable or a `ReadableStream`. */
export type Items<Item> = Iterable<Item> | AsyncIterable<Item> | ReadableStream<Item>;

/** A loop that leaves the result early cancels the source. Not every browser can iterate a stream by itself. */
export function iterableOf<Item>(source: Items<Item>): Iterable<Item> | AsyncIterable<Item> {
  return "getReader" in Object(source) ? itemsOf(source as ReadableStream<Item>) : source;
}

async function* itemsOf<Item>(stream: ReadableStream<Item>): AsyncGenerator<Item> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    // This is not waited for: one branch of a `tee()` is cancelled only once the other is too.
    reader.cancel().catch(() => {});
    reader.releaseLock();
  }
}
