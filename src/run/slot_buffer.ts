// Gathers slots for a caller who iterates. Their records are parsed together, which takes half the time.

import { ByteBuffer } from "../base/collections/byte_buffer.ts";
import { COMMA, OPEN_ARRAY } from "../base/text/ascii.ts";
import type { HeldJobs } from "../input/held_jobs.ts";
import { type Slot, slotView } from "./answers.ts";
import type { Run } from "./run.ts";

const decoder = new TextDecoder();
/** No more than about so many bytes are parsed at once. */
const MOST_BYTES = 1 << 16;

export class SlotBuffer<Job> {
  readonly #held: HeldJobs;
  readonly #slots: Slot<Job>[] = [];
  /** The records of the last slots, which have no job yet, as the start of a JSON array. */
  readonly #records = new ByteBuffer();

  constructor(run: Run) {
    this.#held = run.held;
    run.show(slotView<Job>(run, (slot) => this.#slots.push(slot), (row) => this.#jobOf(row)));
  }

  /** The slots since the last call. */
  take(): Slot<Job>[] {
    this.#parse();
    return this.#slots.splice(0);
  }

  #jobOf(row: number): Job {
    const held = this.#held;
    const records = this.#records;
    if (held.objects) return held.jobOf(row) as Job;
    if (records.length > MOST_BYTES) this.#parse();
    records.reserve(held.roomFor(row) + 2);
    records.view.setUint8(records.length, records.length === 0 ? OPEN_ARRAY : COMMA);
    records.length = held.copyTo(row, records.view, records.length + 1);
    return undefined as Job;
  }

  #parse(): void {
    if (this.#records.length === 0) return;
    this.#records.writeText("]");
    const jobs: Job[] = JSON.parse(decoder.decode(this.#records.take()));
    const first = this.#slots.length - jobs.length;
    for (let at = 0; at < jobs.length; at++) this.#slots[first + at].job = jobs[at];
  }
}
