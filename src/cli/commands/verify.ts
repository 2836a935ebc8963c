// Runs `punctual verify`.

import type { FeedReader } from "../../input/feed_reader.ts";
import { pump } from "../../input/read_feed.ts";
import { Verification } from "../../verify/verification.ts";
import type { Command } from "../arguments.ts";
import { inputsOf } from "../files/inputs.ts";
import type { Host } from "../host/host.ts";
import type { Status } from "../status.ts";

/** Throws `FeedError` if the schedule is impossible. */
export async function verifiedLine(
  { files, claims }: Command,
  host: Host,
  status: Status,
  intake: FeedReader<unknown>,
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
