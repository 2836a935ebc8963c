// Streams gzip and zstd through `node:zlib`. It is loaded only for a compressed source.

import { damagedArchive, fatalFault, type Fault } from "../../base/errors/fault.ts";
import { excerpt } from "../../base/text/escape.ts";
import { ZstdFrames } from "./zstd_frames.ts";

type Chunks = AsyncIterable<Uint8Array>;

/** The little that is used of `node:zlib`, which a browser lacks. */
interface Zlib {
  createGunzip(options: object): ZlibStream;
  createZstdDecompress?(options: object): ZlibStream;
}

interface ZlibStream {
  readonly bytesWritten: number;
  on(event: string, listener: (error?: Error) => void): void;
  read(): Uint8Array | null;
  write(chunk: Uint8Array, done: () => void): void;
  end(): void;
  destroy(): void;
}

const OPTIONS = { chunkSize: 1 << 17 };
/** Parameter 100 is `ZSTD_d_windowLogMax`. Its default of 27 refuses `zstd --long=28` and up. */
const ZSTD_OPTIONS = { ...OPTIONS, params: { 100: 31 } };

/** Inflates gzip of any number of members. `DecompressionStream` would fail after the first. */
export async function* gunzip(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const zlib = await loadZlib();
  if (zlib === undefined) throw lacking("gzip");
  let inflater: Inflater | undefined;
  try {
    for await (let chunk of chunks) {
      // zlib takes zero bytes after a member for the end of everything, so a new one goes on from
      // there.
      for (;;) {
        const start = inflater ? 0 : chunk.findIndex(Boolean);
        if (start < 0) break;
        inflater ??= new Inflater("gzip", zlib.createGunzip(OPTIONS));
        chunk = yield* inflater.write(chunk.subarray(start));
        if (chunk.length === 0) break;
        inflater.destroy();
        inflater = undefined;
      }
    }
    if (inflater) yield* inflater.end();
  } finally {
    inflater?.destroy();
  }
}

/** Decompresses Zstandard of any number of frames. */
export async function* unzstd(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const zlib = await loadZlib();
  if (zlib?.createZstdDecompress === undefined) throw lacking("zstd");
  const frames = new ZstdFrames();
  let inflater: Inflater | undefined;
  try {
    for await (const chunk of chunks) {
      for (const { bytes, endsFrame } of frames.split(chunk)) {
        inflater ??= new Inflater("zstd", zlib.createZstdDecompress(ZSTD_OPTIONS));
        if (bytes.length > 0) yield* inflater.write(bytes);
        if (!endsFrame) continue;
        yield* inflater.end();
        inflater = undefined;
      }
    }
    if (!frames.isBetweenFrames) throw damagedArchive("zstd", "cut off");
  } finally {
    inflater?.destroy();
  }
}

/** Pulls from a zlib stream, so that a chunk that expands greatly is never held whole. */
class Inflater {
  readonly #format: string;
  readonly #stream: ZlibStream;
  #error: Error | undefined;
  #ended = false;
  #wake = (): void => {};

  constructor(format: string, stream: ZlibStream) {
    this.#format = format;
    this.#stream = stream;
    stream.on("readable", () => this.#wake());
    for (const event of ["end", "error"]) {
      stream.on(event, (error) => {
        this.#error ??= error;
        this.#ended = true;
        this.#wake();
      });
    }
  }

  /** Yields what `chunk` expands to, and returns the part of it that the stream would not take. */
  async *write(chunk: Uint8Array): AsyncGenerator<Uint8Array, Uint8Array> {
    const before = this.#stream.bytesWritten;
    let written = false;
    if (this.#ended) return chunk;
    this.#stream.write(chunk, () => {
      written = true;
      this.#wake();
    });
    yield* this.#drain(() => written);
    return chunk.subarray(this.#stream.bytesWritten - before);
  }

  async *end(): AsyncGenerator<Uint8Array> {
    this.#stream.end();
    yield* this.#drain(() => false);
  }

  destroy(): void {
    this.#stream.destroy();
  }

  async *#drain(isDone: () => boolean): AsyncGenerator<Uint8Array> {
    for (;;) {
      for (let bytes = this.#stream.read(); bytes !== null; bytes = this.#stream.read()) {
        yield bytes;
      }
      const reason = this.#error?.message;
      if (reason !== undefined) {
        if (/too much memory/i.test(reason)) {
          throw lacking("zstd --long=31", "zstd with a long window");
        }
        throw damagedArchive(
          this.#format,
          /unexpected end/.test(reason) ? "cut off" : `damaged (${excerpt(reason)})`,
        );
      }
      if (this.#ended || isDone()) return;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
  }
}

async function loadZlib(): Promise<Zlib | undefined> {
  try {
    // Bundlers for the browser leave the import alone, because of the `try` or the comment.
    return await import(/* webpackIgnore: true */ "node:zlib") as unknown as Zlib;
  } catch {
    return undefined;
  }
}

function lacking(command: string, format = command): Fault {
  return fatalFault(
    `the input is compressed with ${format}, which this runtime cannot read`,
    `Pipe it in: ${command} -dc FILE | punctual`,
  );
}
