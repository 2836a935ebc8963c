// Gathers the bytes for standard output and for each side file, and writes them.

import { ByteBuffer } from "../../base/collections/byte_buffer.ts";
import { escapeControls } from "../../base/text/escape.ts";
import { NO_SCREEN, type Screen } from "../../output/results.ts";
import type { Host, Writer } from "../host/host.ts";
import type { Status } from "../status.ts";
import { IoFailure, writeAll } from "./io.ts";
import type { SideFiles } from "./side_files.ts";

interface Destination {
  readonly name: string;
  readonly writer: Writer;
  readonly buffer: ByteBuffer;
  isClosed?: boolean;
}

export class Outputs {
  readonly stdout: ByteBuffer = new ByteBuffer();
  sideFiles: SideFiles | undefined;
  readonly #host: Host;
  readonly #status: Status;
  readonly #destinations: Destination[];

  constructor(host: Host, status: Status) {
    this.#host = host;
    this.#status = status;
    this.#destinations = [{ name: "standard output", writer: host.stdout, buffer: this.stdout }];
  }

  get screen(): Screen {
    const { stdout, columns, noColor } = this.#host;
    return stdout.isTerminal ? { columns: columns() ?? 80, bold: !noColor } : NO_SCREEN;
  }

  /** Whether nobody reads any of them any more. */
  get areClosed(): boolean {
    return this.#destinations.every(({ isClosed }) => isClosed);
  }

  /** Opens the side files that flags have named, and returns each flag's buffer. Throws `BadOption`. */
  async open<Name extends string>(
    paths: Record<Name, unknown>,
    inputs: string[],
  ): Promise<[Name, ByteBuffer][]> {
    const named = Object.entries(paths).filter(([, path]) => path !== undefined) as [
      Name,
      string,
    ][];
    if (named.length === 0) return [];
    const sideFiles = new (await import("./side_files.ts")).SideFiles(this.#host, inputs, named);
    this.sideFiles = sideFiles;
    return named.map(([flag, path]) => {
      const buffer = new ByteBuffer();
      this.#destinations.push({ name: escapeControls(path), writer: sideFiles.open(path), buffer });
      return [flag, buffer];
    });
  }

  /** Writes what has gathered. A closed pipe is no error: the run goes on for its other outputs. */
  flush(): void {
    for (const destination of this.#destinations) {
      const { writer, name, buffer, isClosed } = destination;
      const bytes = buffer.take();
      if (writer.isTerminal && bytes.length > 0) this.#status.clear();
      try {
        if (!isClosed) writeAll(writer, name, bytes);
      } catch (error) {
        if (!(error instanceof IoFailure && error.isClosedPipe)) throw error;
        destination.isClosed = true;
      }
    }
  }

  /** Writes the rest, and puts the side files in their places. */
  commit(): void {
    this.flush();
    this.sideFiles?.commit();
  }

  discard(): void {
    this.sideFiles?.discard();
  }
}
