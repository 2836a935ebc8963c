// Puts a run together, for the command and the library alike.

import { ByteBuffer } from "../core/byte_buffer.ts";
import type { Settings } from "../model/settings.ts";
import { type Emit, viewFor } from "../views/emit.ts";
import type { Screen } from "../views/results.ts";
import { Intake, type Reporting } from "./intake.ts";
import { type OptionalParts, Run } from "./run.ts";

/** A fresh run, behind the intake that feeds it. Only the default model needs no `parts`. */
export function assemble<Job>(
  settings: Settings<Job>,
  reporting: Reporting,
  parts: OptionalParts | undefined,
): Intake<Job> {
  return new Intake(new Run(settings, parts), reporting);
}

/** Has the run print `what`, and returns where those bytes gather. Call it before any job. */
export async function addOutput<Job>(
  intake: Intake<Job>,
  what: Emit | "report",
  screen?: Screen,
): Promise<ByteBuffer> {
  const output = new ByteBuffer();
  intake.serializes = true;
  intake.run.show(await viewFor(what, intake.run, output, screen));
  return output;
}
