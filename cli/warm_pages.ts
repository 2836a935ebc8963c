// Has another core touch memory just before the record store needs it. The first touch of a page stops
// a thread for the kernel, and in a run that keeps many records that is most of the time.

import type { Host } from "./host.ts";

/** A helper costs about 30 ms and 14 MB, so the first bytes of records do without one. */
const COLD_BYTES = 30 << 20;
/** Address space is reserved an arena at a time, and warmed this far ahead of its use. */
const ARENA_BYTES = 1 << 29, AHEAD = 4 << 20;
const SYSTEM_PAGE = 4096;

/** A source of pages for `RecordStore`. It gives undefined where ordinary memory should be used. */
export function warmPages(host: Host): (size: number) => Uint8Array | undefined {
  let asked = 0, arena: Int32Array | undefined, used = ARENA_BYTES;
  return (size) => {
    if ((asked += size) < COLD_BYTES || host.cores() < 2) return undefined;
    if (used + size > ARENA_BYTES) {
      try {
        arena = new Int32Array(new SharedArrayBuffer(ARENA_BYTES));
      } catch {
        asked = -Infinity;
        return undefined;
      }
      // An arena's first word says how much of it is in use.
      used = SYSTEM_PAGE;
      host.startHelper({ arena });
    }
    Atomics.store(arena!, 0, used += size);
    Atomics.notify(arena!, 0);
    return new Uint8Array(arena!.buffer, used - size, size);
  };
}

/** A warming helper's whole life. Adding nothing touches a word, and cannot undo the other thread's write. */
export function helpWarm(arena: Int32Array): void {
  for (let at = SYSTEM_PAGE; at < ARENA_BYTES; at += SYSTEM_PAGE) {
    for (let used; at > (used = Atomics.load(arena, 0)) + AHEAD;) Atomics.wait(arena, 0, used);
    at = Math.max(at, Atomics.load(arena, 0));
    if (at < ARENA_BYTES) Atomics.add(arena, at >> 2, 0);
  }
}
