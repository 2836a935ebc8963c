// Pairs each run with a job that it fits: a bipartite matching, grown by augmenting paths (Kuhn's method).

export class Matching<Run, Job> {
  /** The jobs that have no run, the first one last. */
  readonly #free: Job[];
  readonly #pairs: { run: Run; job: Job }[] = [];
  readonly #fits: (run: Run, job: Job) => boolean;

  constructor(jobs: Job[], fits: (run: Run, job: Job) => boolean) {
    this.#free = jobs.toReversed();
    this.#fits = fits;
  }

  /** Adds a run, and moves others if it must. Returns the job that is no longer free, or undefined if there is no way. */
  add(run: Run): Job | undefined {
    type Step = { pair: { run: Run; job: Job }; before?: Step };
    const pair = { run, job: undefined as Job };
    const steps: Step[] = [{ pair }];
    let unseen = this.#pairs;
    for (const step of steps) {
      const fits = (job: Job) => this.#fits(step.pair.run, job);
      const index = this.#free.findLastIndex(fits);
      if (index >= 0) {
        const [found] = this.#free.splice(index, 1);
        // Each run on the path takes the job that the one after it has let go of.
        let job = found;
        for (let at: Step | undefined = step; at; at = at.before) {
          [at.pair.job, job] = [job, at.pair.job];
        }
        this.#pairs.push(pair);
        return found;
      }
      for (const other of unseen) if (fits(other.job)) steps.push({ pair: other, before: step });
      unseen = unseen.filter((other) => !fits(other.job));
    }
  }
}
