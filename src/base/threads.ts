// The interface through which a run starts helper threads.

/** The main thread solves, and cannot keep more helpers than this busy. */
export const MOST_HELPERS = 3;

export interface Threads {
  /** How many threads can run at once. It is 1 where starting another would ask the user, or could end the process. */
  cores(): number;
  /** Runs `helper_thread.ts` on another thread, and sends it `brief`. A failure there is silent. */
  startHelper(brief: unknown): void;
}
