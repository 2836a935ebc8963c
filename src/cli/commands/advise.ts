// Runs `punctual advise`.

import { studyLog } from "../../advice/advise.ts";
import { adviceReport } from "../../advice/page/report.ts";
import { adviceLine } from "../../advice/page/summary.ts";
import { advicePage } from "../../advice/page/terminal_page.ts";
import { prepareAdvice } from "../../advice/settings.ts";
import { oneOf } from "../../base/errors/bad_option.ts";
import { resultOf } from "../../base/task.ts";
import { inputsOf } from "../files/inputs.ts";
import type { Session } from "../session.ts";

const WRITERS = { table: advicePage, summary: adviceLine, report: adviceReport };

export async function runAdvise(session: Session): Promise<void> {
  const { values, files, status, outputs, reporting } = session;
  const { emit: wanted = "table", summary, report, compare: _always, ...options } = values;
  const emit = oneOf("emit", wanted, ["table", "summary"] as const);
  // The page has its own place for warnings and notes.
  const quietly = { ...reporting, onWarning: undefined, onNote: undefined };
  const { intake, settings } = prepareAdvice(
    options,
    emit === "table" ? quietly : reporting,
    report !== undefined
      ? "report"
      : emit === "summary"
      ? "summary"
      : summary === undefined
      ? "page"
      : "all",
  );
  const sideFiles = await outputs.open({ summary, report }, files);

  const study = await resultOf(
    studyLog(intake, inputsOf(files, session, intake), settings),
    (share) => share !== undefined && status.solving(intake.reader.stats.jobs, share),
  );
  outputs.stdout.writeText(WRITERS[emit](study, outputs.screen));
  for (const [flag, buffer] of sideFiles) buffer.writeText(WRITERS[flag](study));
  outputs.commit();
  status.close();
}
