// Runs `punctual verify`.

import { formatDecimal } from "../../base/decimal.ts";
import { BadOption } from "../../base/errors/bad_option.ts";
import { Verification } from "../../verify/verification.ts";
import { inputsOf } from "../files/inputs.ts";
import type { Session } from "../session.ts";

/** Throws `FeedError` if the schedule is impossible. */
export async function runVerify(session: Session): Promise<void> {
  const { values, files, status, outputs, reporting } = session;
  const { schedule, prices, ...options } = values;
  if (schedule === undefined) throw new BadOption("verify needs --schedule FILE");
  const paths = [schedule, prices].filter((path) => path !== undefined) as string[];
  if ([...paths, ...new Set(files)].filter((file) => file === "-").length > 1) {
    throw new BadOption("only one of the feed, --schedule and --prices can be standard input");
  }
  const verification = new Verification(options, prices !== undefined, reporting);
  const open = (paths: string[]) =>
    inputsOf(paths, session, verification.intake, { mayShare: () => false });
  const [lines, priceLines] = open(paths);
  const claimed = { schedule: lines, prices: priceLines, feed: open(files) };
  const verdict = await verification.check(claimed, formatDecimal);
  status.close();
  outputs.stdout.writeText(
    `{${Object.entries(verdict).map(([key, value]) => `"${key}":${value}`)}}\n`,
  );
}
