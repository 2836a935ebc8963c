// The numeric columns that describe a job, here called its figures. Times are in steps of the
// feed's timeline.

import { NO_DOUBLES } from "../base/collections/columns.ts";
import { isReconstructed, type JobSettings } from "./settings.ts";

/** Every job has a release, a deadline and a weight. These it has only if the settings say so. */
const OPTIONAL = {
  /** Without it, a job takes one slot. */
  length: (settings: JobSettings): boolean => settings.length !== undefined,
  /** A bit for each time that had more digits than a tick holds. */
  rounding: (settings: JobSettings): boolean => settings.length !== undefined,
  /** The time that the record gave, where jobs that share one are yet to be spread. */
  stamp: (settings: JobSettings): boolean =>
    settings.spread !== undefined && isReconstructed(settings),
  /** The number of its kind. */
  kind: (settings: JobSettings): boolean => settings.by !== undefined,
  /** The part of the length that was spent in a queue. */
  waited: (settings: JobSettings): boolean => settings.waited !== undefined,
  /** For the adviser: a code of `status.ts`, and hashes of the whole URL and of the instance, or 0 for none. */
  status: isForAdvice,
  url: isForAdvice,
  instance: isForAdvice,
  /** A hash of its id, to find two that share one. */
  id: (settings: JobSettings): boolean => settings.id !== undefined && !settings.horizon,
  /** The index of its choice of machines, among the fleet's. */
  choice: (settings: JobSettings): boolean => settings.on !== undefined,
  /** Its release as a slot, where a calendar turns that into the solver's steps. */
  firstSlot: ({ finishLate, length }: JobSettings): boolean => finishLate && !length,
  /** What a required job is worth. Its `weight` is Infinity, so that it ranks above all others. */
  ownWeight: (settings: JobSettings): boolean => settings.required.length > 0,
};

/** The bits of `rounding`. Each time was rounded so that the job became harder to serve. */
export const RELEASE_UP = 1;
export const DEADLINE_DOWN = 2;
export const LENGTH_UP = 4;

export type OptionalFigure = keyof typeof OPTIONAL;
export type FigureName = "release" | "deadline" | "weight" | OptionalFigure;

/** The figures of some jobs, with a column for each. Those that the run lacks are empty. */
export type Figures = Readonly<Record<FigureName, Float64Array>>;

const OPTIONAL_NAMES = Object.keys(OPTIONAL) as OptionalFigure[];
const NO_FIGURES = Object.fromEntries(
  ["release", "deadline", "weight", ...OPTIONAL_NAMES].map((name) => [name, NO_DOUBLES]),
) as Figures;

export function optionalFigures(settings: JobSettings): OptionalFigure[] {
  return OPTIONAL_NAMES.filter((name) => OPTIONAL[name](settings));
}

/** `column` is called for each figure that the run has. */
export function newFigures(settings: JobSettings, column: () => Float64Array): Figures {
  const figures = { ...NO_FIGURES };
  figures.release = column();
  figures.deadline = column();
  figures.weight = column();
  for (const name of optionalFigures(settings)) figures[name] = column();
  return figures;
}

export function markRequired({ weight, ownWeight }: Figures, job: number): void {
  ownWeight[job] = weight[job];
  weight[job] = Infinity;
}

function isForAdvice(settings: JobSettings): boolean {
  return settings.outcome !== undefined;
}
