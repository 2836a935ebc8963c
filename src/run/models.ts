// The one place that knows which model a run's settings ask for.

import type { Settings } from "../input/settings.ts";

/** The first that applies counts. `optional_parts.ts` has the solver of each. */
const MODELS = {
  unsolved: (settings: Settings) => settings.verify,
  advice: (settings: Settings) => settings.advise,
  continuous: (settings: Settings) => settings.continuous,
  liveQueue: (settings: Settings) => settings.policy && settings.horizon,
  queue: (settings: Settings) => settings.policy,
  endlessLengths: (settings: Settings) => settings.length && settings.horizon,
  lengths: (settings: Settings) => settings.length,
  slotsWithAllHeld: (settings: Settings) => settings.compare || settings.why,
  eagerSlots: (settings: Settings) => settings.eager,
  endlessSlots: (settings: Settings) => settings.horizon,
};

export type Model = keyof typeof MODELS;

const NAMES = Object.keys(MODELS) as Model[];

/** Undefined for the default: the optimum on the grid, at the end of the feed. */
export function modelOf(settings: Settings): Model | undefined {
  return NAMES.find((name) => MODELS[name](settings));
}
