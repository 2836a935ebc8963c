// Puts a run together, for the command and the library alike.

import { ByteBuffer } from "../base/collections/byte_buffer.ts";
import type { FeedReader, Parts } from "../input/feed_reader.ts";
import type { Settings } from "../input/settings.ts";
import { type Emit, viewFor } from "../output/emit.ts";
import type { Screen } from "../output/results.ts";
import { modelOf } from "./models.ts";

/** Loads the parts that a run needs. One of the default model, on a plain feed, needs none. */
export async function partsFor(settings: Settings): Promise<Parts> {
  const { format, spread } = settings.options;
  const readsLogs = (format ?? spread) !== undefined || settings.where.length > 0;
  return {
    solvers: format !== undefined || modelOf(settings)
      ? await import("./optional_parts.ts")
      : undefined,
    logs: readsLogs ? await import("../input/log_parts.ts") : undefined,
  };
}

/** Has the run print `what`, and returns where those bytes gather. Call it before any job. */
export async function addOutput<Job>(
  intake: FeedReader<Job>,
  what: Emit | "report",
  screen?: Screen,
): Promise<ByteBuffer> {
  const output = new ByteBuffer();
  intake.serializes = true;
  intake.run.show(await viewFor(what, intake.run, output, screen));
  return output;
}
