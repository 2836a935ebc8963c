// Gives advice to a caller of the library. It is loaded only when that is asked for.

import { checked } from "../base/errors/bad_option.ts";
import { resultOf } from "../base/task.ts";
import { reportingTo } from "../input/reporter.ts";
import type { OpenSource } from "../base/source.ts";
import { studyLog } from "./advise.ts";
import { type Advice, adviceOf } from "./page/summary.ts";
import { type AdviceOptions, prepareAdvice } from "./settings.ts";

export async function adviseOn(source: OpenSource, options: AdviceOptions<never>): Promise<Advice> {
  const { intake, settings } = checked(() => prepareAdvice(options, reportingTo(options)));
  return adviceOf(await resultOf(studyLog(intake, [{ source }], settings, options.signal)));
}
