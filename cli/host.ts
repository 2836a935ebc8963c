import { denoHost } from "./deno_host.ts";

/** A file, pipe or terminal being read. Each read returns the bytes it took, and 0 at the end. */
export interface Reader {
  /** For a regular file. */
  readonly size: number | undefined;
  readSync(buffer: Uint8Array): number;
  read(buffer: Uint8Array): Promise<number>;
  close(): void;
}

/** Standard output or error. A write may take only some of the bytes, and returns how many. */
export interface Writer {
  readonly isTerminal: boolean;
  writeSync(bytes: Uint8Array): number;
  write(bytes: Uint8Array): Promise<number>;
}

/**
 * What every run needs of its runtime. Deno has a host of its own because loading `node:fs` there
 * takes longer than a small run does; the rarer needs, such as side files, use `node:fs` everywhere.
 */
export interface Host {
  readonly args: string[];
  readonly stdout: Writer;
  readonly stderr: Writer;
  readonly stdinIsTerminal: boolean;
  /** Opens a file, or standard input. */
  open(path?: string): Reader;
  /** The terminal's width, if it is known. */
  columns(): number | undefined;
  readonly noColor: boolean;
  /** Whether there is a core for a second thread, and it can start with no question to the user. */
  allowsHelper(): boolean;
  exit(status: number): never;
}

export async function loadHost(): Promise<Host> {
  return denoHost() ?? (await import("./node_host.ts")).nodeHost();
}
