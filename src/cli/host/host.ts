// What the command needs of its runtime. `deno_host.ts` and `node_host.ts` each provide it.

import type { Threads } from "../../base/threads.ts";

/** A file, pipe or terminal being read. Each read returns the bytes it took, and 0 at the end. */
export interface Reader {
  /** Known for a regular file. */
  readonly size: number | undefined;

  /** Which file that is, under any of its names. */
  readonly identity: string | undefined;
  /** Blocks. A regular file that was opened by name is read at `position`, and anything else where it stands. */
  readSync(buffer: Uint8Array, position: number): number;
  read(buffer: Uint8Array): Promise<number>;
  close(): void;
}

/** A write may take only some bytes, and returns how many. One that throws has taken none. */
export interface Writer {
  readonly isTerminal: boolean;
  writeSync(bytes: Uint8Array): number;
}

/**
 * The services that every run uses. Deno has a host of its own because loading `node:fs` there
 * takes longer than a small run does. The rarer needs, such as side files, use `node:fs`
 * everywhere.
 */
export interface Host extends Threads {
  readonly args: string[];
  readonly stdout: Writer;
  readonly stderr: Writer;
  readonly stdinIsTerminal: boolean;
  readonly noColor: boolean;
  /** Opens a file, or standard input. */
  open(path?: string): Reader;
  /** Whether anything but a folder has this name. False if Deno may not look. */
  isFile(path: string): boolean;
  /** The terminal's width, if it is known. */
  columns(): number | undefined;
  exit(status: number): never;
}

/**
 * Whether `ulimit -v` is set. A thread reserves far more address space than it uses, and if it
 * cannot, V8 ends the whole process.
 */
export function hasAddressLimit(readText: (path: string) => string): boolean {
  try {
    return /^Max address space +\d/m.test(readText("/proc/self/limits"));
  } catch {
    return false;
  }
}

/**
 * Where a helper thread's code is, given the URL of a host's own. Undefined in a bundle, which has no
 * such file: a thread that ran the bundle would run the whole command again.
 */
export function helperBeside(hostUrl: string): string | undefined {
  const url = hostUrl.replace(/(?<=\/)(deno|node)_host(?=\.[jt]s$)/, "helper_thread");
  return url === hostUrl ? undefined : url;
}
