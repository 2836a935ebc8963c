// Looks at the jobs that the plain path reads, and warns of what looks wrong with them.

import { show } from "../../base/text/escape.ts";
import type { Notation } from "../../time/notation.ts";
import { type Message, message } from "../../base/errors/message.ts";
import type { Warn } from "../../base/job_values.ts";
import type { GivenJob } from "../fields/roles.ts";
import type { FastTimeline } from "../scan/times/fast_timeline.ts";
import type { InputSettings } from "../settings.ts";
import { CutTimes } from "./cut_times.ts";
import type { InputStats } from "./input_stats.ts";
import * as warnings from "./input_warnings.ts";

export class Oddities {
  readonly #settings: InputSettings;
  readonly #notation: Notation;
  readonly #stats: InputStats;
  readonly #warn: Warn;
  readonly #cutTimes: CutTimes | undefined;
  #isFirst: boolean;
  /** How many more deadlines that are dates alone to look at. */
  #datesToSee = 100;

  /** `isFirst` says that the feed has had no job yet. */
  constructor(
    settings: InputSettings,
    notation: Notation,
    stats: InputStats,
    warn: Warn,
    isFirst: boolean,
  ) {
    const { length, slot, options } = settings;
    this.#settings = settings;
    this.#notation = notation;
    this.#stats = stats;
    this.#warn = warn;
    this.#isFirst = isFirst;
    this.#cutTimes = (length ?? slot) && options.spread === undefined ? new CutTimes() : undefined;
  }

  /** While this holds, the tuned path must wait. */
  get seesEveryJob(): boolean {
    return this.#cutTimes?.isWatching === true;
  }

  /** Takes a valid job. It tells `fast` once that may take dates alone. */
  see(given: GivenJob, job: unknown, fast: FastTimeline | undefined): void {
    const settings = this.#settings;
    const { release, deadline, length, values } = given;
    this.#tell("unset", warnings.unsetTimeWarning(release, values.release));
    this.#tell("unset", warnings.unsetTimeWarning(deadline, values.deadline));
    if (this.#cutTimes?.isWatching) this.#tell("cut", this.#cutTimes.add(given, settings));
    if (this.#datesToSee > 0 && this.#notation.isDateAlone(values.deadline)) {
      const warning = warnings.midnightWarning(settings, values.deadline, length);
      this.#tell("midnight", warning);
      this.#datesToSee = warning ? 0 : this.#datesToSee - 1;
    }
    this.#tell("workday", warnings.workdayWarning(settings, values.length));
    const { hasSemicolons, guesses: { ".": guess } } = this.#notation.marks;
    if (hasSemicolons && guess !== undefined) {
      this.#tell(
        "point",
        message`${
          show(guess)
        } is read as a fraction: if the point is between thousands, pass {locale}, such as de-DE`,
      );
    }
    if (fast) fast.deadline.takesDates = this.#datesToSee === 0;
    if (!this.#isFirst) return;
    this.#isFirst = false;
    this.#stats.usesBigInt = typeof (values.deadline ?? values.release) === "bigint";
    this.#tell(
      "first",
      warnings.firstTimeWarning(settings, (release ?? deadline)!, release !== undefined),
    );
    this.#tell(
      "date",
      warnings.dateAloneWarning(
        settings,
        this.#notation.isDateAlone(values.release) ? values.release : undefined,
        job,
      ),
    );
  }

  #tell(kind: string, warning: Message | undefined): void {
    if (warning) this.#warn(kind, warning);
  }
}
