// Runs `punctual` and `punctual capacity`.

import { escapeControls } from "../../base/text/escape.ts";
import { needsLogParts } from "../../input/feed_format.ts";
import type { FeedOptions } from "../../options/types.ts";
import { checkEmit, viewMakerFor } from "../../output/emit.ts";
import { NO_SCREEN, type View } from "../../output/results.ts";
import { gridCaveat, sentence } from "../../output/words.ts";
import { pump, runIntake } from "../../run/pipeline.ts";
import type { Run } from "../../run/run.ts";
import { needsPlanning, needsSolvers } from "../../run/settings.ts";
import { inputsOf } from "../files/inputs.ts";
import type { Session } from "../session.ts";

export async function runSchedule(session: Session): Promise<void> {
  const { command, values, files, host, status, outputs, reporting } = session;
  const { emit: wanted, late, summary, report, prices, compare, csv, ...rest } = values;
  const options = rest as FeedOptions<never>;
  const mode = {
    capacity: command === "capacity",
    compare: compare === true,
    prices: prices !== undefined || wanted === "prices",
    why: wanted === "why",
    changes: wanted === "changes",
  };
  const hasOnlyTotals = mode.capacity || mode.compare;
  const views: ((run: Run) => View)[] = [];
  const intake = runIntake(options, {
    mode,
    threads: host,
    reporting,
    logParts: needsLogParts(options) ? await import("../../input/log_parts.ts") : undefined,
    planning: needsPlanning(options, mode) || report !== undefined
      ? await import("../../run/planning.ts")
      : undefined,
    solvers: needsSolvers(options, mode) ? await import("../../run/solvers.ts") : undefined,
    prepare(run) {
      for (const view of views) run.show(view(run));
    },
  });
  const { reader } = intake;
  const emit = checkEmit(wanted, mode, csv === true);
  const sideFiles = await outputs.open({ late, summary, report, prices }, [
    ...files,
    ...session.otherInputs ?? [],
  ]);
  for (const [what, buffer] of [[emit, outputs.stdout] as const, ...sideFiles]) {
    const isCsv = csv === true && (buffer === outputs.stdout || what === "late");
    const makeView = await viewMakerFor(what, hasOnlyTotals, isCsv);
    views.push((run) =>
      makeView(run, buffer, buffer === outputs.stdout ? outputs.screen : NO_SCREEN)
    );
  }

  const isEndless = options.horizon !== undefined;
  const isLateHeld = outputs.sideFiles?.isAtomic(late as string) ?? false;
  if (isLateHeld && isEndless && outputs.sideFiles!.mayBeEndless) {
    status.warn(
      `${
        escapeControls(late as string)
      } appears only when the input ends, and Ctrl-C throws it away\n` +
        "  To write it as the run goes, use --emit late >FILE, or --late >(cat >FILE).",
    );
  }
  // Results that leave as they happen must not wait out a pause in the input, and noticing one
  // needs timers, which cannot run during a blocking read.
  const streamsLate = emit === "late" || (late !== undefined && !isLateHeld);
  const blocks = !streamsLate && (!isEndless || emit === "summary" || mode.compare);
  // With lengths under a horizon, the solver takes nine tenths of the time, and memory counts for more.
  const isSolving = () => isEndless && reader.settings.length && options.policy === undefined;
  // Only this thread knows the fleet.
  const mayShare = () => !isSolving() && options.on === undefined;

  for await (const solved of pump(intake, inputsOf(files, session, intake, { blocks, mayShare }))) {
    if (solved !== undefined) status.solving(reader.stats.jobs, solved);
    outputs.flush();
    if (outputs.areClosed) return status.close();
  }
  outputs.commit();
  if (hasOnlyTotals) return status.close();
  status.close(() => {
    const run = intake.start();
    // A table on the terminal has just shown the totals.
    const totals = emit === "table" && host.stdout.isTerminal
      ? ""
      : sentence(run.totals(), options.policy);
    return `${totals} ${reader.stats.jobs > 0 ? gridCaveat(run) : ""}`.trim();
  });
}
