// Runs `punctual verify`.

import type { Intake } from "../run/intake.ts";
import { pump } from "../run/pump.ts";
import { Verification } from "../run/verification.ts";
import type { Command } from "./command.ts";
import type { Host } from "./host.ts";
import { inputsOf } from "./inputs.ts";
import type { Status } from "./status.ts";

/** Throws `FeedError` if the schedule is impossible. */
export async function verifiedLine(
  { files, claims }: Command,
  host: Host,
  status: Status,
  intake: Intake<unknown>,
): Promise<string> {
  const open = (paths: string[]) =>
    inputsOf(
      paths,
      { ...host, cores: () => 1 },
      intake,
      true,
      (share) => status.progress(intake.run.jobs, share),
    );
  const [schedule, prices] = open(
    [claims!.schedule, claims!.prices].filter((path) => path !== undefined),
  );
  const feed = open(files);
  const verification = await Verification.of(intake, schedule, prices);
  for await (const _ of pump(intake, feed));
  status.close();
  return verification.line;
}
