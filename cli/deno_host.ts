import type { Host, Reader, Writer } from "./host.ts";

interface DenoStream {
  isTerminal(): boolean;
  readSync(buffer: Uint8Array): number | null;
  read(buffer: Uint8Array): Promise<number | null>;
  writeSync(bytes: Uint8Array): number;
  write(bytes: Uint8Array): Promise<number>;
  statSync?(): { isFile: boolean; size: number };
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
  consoleSize(): { columns: number };
  permissions: { querySync(permission: { name: "read"; path: URL }): { state: string } };
  exit(status: number): never;
}

/** Undefined on other runtimes. */
export function denoHost(): Host | undefined {
  const deno = (globalThis as unknown as { Deno?: DenoApi }).Deno;
  if (deno === undefined) return undefined;
  return {
    args: deno.args,
    stdout: writerOf(deno.stdout),
    stderr: writerOf(deno.stderr),
    stdinIsTerminal: deno.stdin.isTerminal(),
    noColor: deno.noColor,
    open: (path) =>
      readerOf(path === undefined ? deno.stdin : deno.openSync(path), path !== undefined),
    columns() {
      try {
        return deno.consoleSize().columns || undefined;
      } catch {
        return undefined;
      }
    },
    allowsHelper: () =>
      navigator.hardwareConcurrency > 1 &&
      (!import.meta.url.startsWith("file:") ||
        deno.permissions.querySync({ name: "read", path: new URL("..", import.meta.url) }).state ===
          "granted"),
    exit: (status) => deno.exit(status),
  };
}

function readerOf(stream: DenoStream, isOwn: boolean): Reader {
  const info = stream.statSync?.();
  return {
    size: info?.isFile ? info.size : undefined,
    readSync: (buffer) => stream.readSync(buffer) ?? 0,
    read: async (buffer) => await stream.read(buffer) ?? 0,
    close: () => isOwn && stream.close(),
  };
}

function writerOf(stream: DenoStream): Writer {
  return {
    isTerminal: stream.isTerminal(),
    writeSync: (bytes) => stream.writeSync(bytes),
    write: (bytes) => stream.write(bytes),
  };
}
