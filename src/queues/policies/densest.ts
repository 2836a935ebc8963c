// The most weight for its length first.

import type { PolicyRule } from "../discipline.ts";
import { ScoredLines } from "../learning/scored_lines.ts";
import { byLeast } from "../ranked_queue.ts";

const toldChooser = byLeast((jobs, job) => -jobs.density[job]);

export const densest: PolicyRule = {
  discipline: (knowledge) =>
    knowledge.learner
      ? new ScoredLines(knowledge, (forecast) => 1 / forecast.mean)
      : toldChooser(knowledge),
  learns: true,
};
