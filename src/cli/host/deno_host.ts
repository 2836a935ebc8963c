// The command's host on Deno.

import { LF } from "../../base/text/ascii.ts";
import { hasAddressLimit, helperBeside, type Host, type Reader, type Writer } from "./host.ts";
import { resolveParents } from "./paths.ts";

/** POSIX's `PIPE_BUF` on Linux: a pipe takes a write of up to this size whole, or not at all. */
const ATOMIC_WRITE = 4096;

interface DenoStream {
  isTerminal(): boolean;
  readSync(buffer: Uint8Array): number | null;
  read(buffer: Uint8Array): Promise<number | null>;
  writeSync(bytes: Uint8Array): number;
  statSync?(): { isFile: boolean; size: number; dev: number; ino: number | null };
  seekSync?(position: number, whence: number): number;

  close(): void;
}

/** The part of `Deno` that is used, spelt out so that this compiles where its types are absent. */
interface DenoApi {
  args: string[];
  noColor: boolean;
  stdin: DenoStream;
  stdout: DenoStream;
  stderr: DenoStream;
  openSync(path: string): DenoStream;
  statSync(path: string): { isFile: boolean; isDirectory: boolean; isCharDevice: boolean | null };
  realPathSync(path: string): string;
  readTextFileSync(path: string): string;
  consoleSize(): { columns: number };
  permissions: { querySync(permission: object): { state: string } };
  exit(status: number): never;
}

/** Undefined on other runtimes. */
export function denoHost(): Host | undefined {
  const deno = (globalThis as unknown as { Deno?: DenoApi }).Deno;
  if (deno === undefined) return undefined;
  return {
    args: deno.args,
    stdout: standardOutput(deno),
    stderr: {
      isTerminal: deno.stderr.isTerminal(),
      writeSync: (bytes) => deno.stderr.writeSync(bytes),
    },
    stdinIsTerminal: deno.stdin.isTerminal(),
    noColor: deno.noColor,
    open: (path) =>
      path === undefined
        ? { ...readerOf(deno.stdin), close() {} }
        : readerOf(deno.openSync(resolveParents(path, deno.realPathSync))),
    isFile(path) {
      try {
        return isGranted(deno, { name: "read", path }) && !deno.statSync(path).isDirectory;
      } catch {
        return false;
      }
    },
    columns() {
      try {
        return deno.consoleSize().columns || undefined;
      } catch {
        return undefined;
      }
    },
    cores() {
      if (helperBeside(import.meta.url) === undefined) return 1;
      const code = new URL("../..", import.meta.url);
      const toLoad = code.protocol === "file:"
        ? { name: "read", path: code }
        : { name: "import", host: `${code.hostname}:${code.port || 443}` };
      const isLimited = isGranted(deno, { name: "read" }) && hasAddressLimit(deno.readTextFileSync);
      return isGranted(deno, toLoad) && !isLimited ? navigator.hardwareConcurrency : 1;
    },
    startHelper(brief) {
      // `node:worker_threads` takes only files, and from JSR this module has a URL.
      const worker = new Worker(helperBeside(import.meta.url)!, { type: "module" });
      worker.onerror = (event) => event.preventDefault();
      worker.postMessage(brief);
    },
    exit: (status) => deno.exit(status),
  };
}

function readerOf(stream: DenoStream): Reader {
  const info = stream.statSync?.();
  return {
    size: info?.isFile ? info.size : undefined,

    identity: info?.isFile ? `${info.dev}:${info.ino}` : undefined,
    readSync(buffer, position) {
      if (info?.isFile) stream.seekSync!(position, 0);
      return stream.readSync(buffer) ?? 0;
    },
    read: readingAhead(stream),
    close: () => stream.close(),
  };
}

/** Each read begins the next, which another thread then does while this one works. All buffers must have one size. */
function readingAhead(stream: DenoStream): Reader["read"] {
  let spare: Uint8Array;
  let ahead: Promise<number | null> | undefined;
  return async (buffer) => {
    spare ??= new Uint8Array(buffer.length);
    const reading = ahead ?? stream.read(spare);
    ahead = undefined;
    const length = await reading ?? 0;
    buffer.set(spare.subarray(0, length));
    if (length > 0) ahead = stream.read(spare);
    // A failure is for the next call to throw, if there is one.
    ahead?.catch(() => {});
    return length;
  };
}

/**
 * Standard output, made safe for a non-blocking pipe. Deno puts a line buffer before it, also in
 * `node:fs`, and can throw EAGAIN after some of the bytes have gone out, without saying how many.
 * So a pipe gets only writes that it cannot split and that leave nothing in that buffer: whole
 * lines, or a part of a line that is too long to be buffered.
 */
function standardOutput(deno: DenoApi): Writer {
  const { stdout } = deno;
  const isTerminal = stdout.isTerminal();
  let takesAll: boolean | undefined;
  return {
    isTerminal,
    writeSync(bytes) {
      if (bytes.length <= ATOMIC_WRITE) return stdout.writeSync(bytes);
      takesAll ??= !isTerminal && isFileOrDevice(deno, "/dev/stdout");
      if (takesAll) return stdout.writeSync(bytes);
      const linesEnd = bytes.lastIndexOf(LF, ATOMIC_WRITE - 1) + 1;
      return stdout.writeSync(bytes.subarray(0, linesEnd || ATOMIC_WRITE));
    },
  };
}

/** Such a file never refuses a write for being full. False if Deno may not look. */
function isFileOrDevice(deno: DenoApi, path: string): boolean {
  try {
    const info = isGranted(deno, { name: "read" }) ? deno.statSync(path) : undefined;
    return Boolean(info?.isFile || info?.isCharDevice);
  } catch {
    return false;
  }
}

function isGranted(deno: DenoApi, permission: object): boolean {
  return deno.permissions.querySync(permission).state === "granted";
}
