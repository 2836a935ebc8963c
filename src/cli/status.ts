// Writes to standard error: messages, and on a terminal a line of progress.

import type { FeedError } from "../base/errors/feed_error.ts";
import { counted, grouped } from "../base/text/numbers.ts";
import { writeAll } from "./files/io.ts";
import type { Host } from "./host/host.ts";
import { whereAndWhat } from "./messages.ts";

/** How many skipped records get a message of their own. */
const NAMED = 5;
/** In milliseconds. */
const FIRST_PROGRESS = 1000;
const PROGRESS_EVERY = 200;

export class Status {
  quiet = false;
  readonly #host: Host;
  readonly #began = performance.now();
  #nextProgress = this.#began + FIRST_PROGRESS;
  #showsProgress = false;
  #skipped = 0;

  constructor(host: Host) {
    this.#host = host;
  }

  say(message: string): void {
    this.clear();
    this.#write(`punctual: ${message}\n`);
  }

  warn(message: string): void {
    if (!this.quiet) this.say(`warning: ${message}`);
  }

  note(message: string): void {
    if (!this.quiet) this.say(message);
  }

  skipped(error: FeedError): void {
    this.#skipped++;
    if (this.#skipped <= NAMED && !this.quiet) this.say(`skipped ${whereAndWhat(error)}`);
  }

  /** `share` is how much of the input has been read, or NaN. */
  progress(jobs: number, share: number): void {
    this.#show((elapsed) => {
      const done = share <= 1 ? `, ${Math.floor(100 * share)}%` : "";
      return `${counted(jobs, "job")}, ${
        grouped(Math.round(jobs * 1000 / elapsed))
      } a second${done}`;
    });
  }

  solving(jobs: number, share: number): void {
    this.#show(() => `solving ${counted(jobs, "job")}, ${Math.floor(100 * share)}%`);
  }

  /** Wipes the line of progress, so that something else can be written. */
  clear(): void {
    if (this.#showsProgress) this.#write("\r\x1b[K");
    this.#showsProgress = false;
  }

  /**
   * Ends a run, with a closing line on a terminal. The count of skipped records is told even when
   * all else is quiet.
   */
  close(closingLine?: () => string): void {
    this.clear();
    const line = !this.quiet && this.#host.stderr.isTerminal && closingLine?.();
    if (line) this.say(line);
    else if (this.#skipped > 0) this.say(`skipped ${counted(this.#skipped, "invalid record")}`);
  }

  /** Redraws the line of progress, if it is time to. */
  #show(line: (elapsed: number) => string): void {
    if (this.quiet || !this.#host.stderr.isTerminal) return;
    const now = performance.now();
    if (now < this.#nextProgress) return;
    this.#nextProgress = now + PROGRESS_EVERY;
    this.#write(`\r${line(now - this.#began).slice(0, (this.#host.columns() ?? 80) - 1)}\x1b[K`);
    this.#showsProgress = true;
  }

  #write(text: string): void {
    try {
      writeAll(this.#host.stderr, "standard error", new TextEncoder().encode(text));
    } catch {
      // With standard error gone there is nobody left to tell.
    }
  }
}
