// A job as a node of the plan's tree, and what each node knows of its subtree.

export type Tree<Job> = Entry<Job> | undefined;

export class Entry<Job> {
  readonly job: Job;
  /** The job may use the places with a number below this. */
  readonly due: number;
  readonly weight: number;
  readonly isRequired: boolean;
  /** It rises with each job that is added. */
  readonly turn: number;
  isOnTime = false;
  left: Tree<Job>;
  right: Tree<Job>;

  // The rest is about the subtree of which this is the root.
  height = 1;
  /** Its jobs that are on time, and their weight. */
  accepted = 0;
  acceptedWeight = 0;
  /** If those ran in their order from place 0, the fewest places to spare at any job's deadline. */
  leastSlack = 0;
  lowestAccepted: Tree<Job>;
  highestLate: Tree<Job>;

  constructor(job: Job, due: number, weight: number, isRequired: boolean, turn: number) {
    this.job = job;
    this.due = due;
    this.weight = weight;
    this.isRequired = isRequired;
    this.turn = turn;
  }

  /** The order of the tree, and of the timetable: the job that is due first, and of equals the older. */
  precedes(other: Entry<Job>): boolean {
    return this.due === other.due ? this.turn < other.turn : this.due < other.due;
  }

  /** The order in which jobs are accepted: the required, then the heavier, then the older. */
  outranks(other: Entry<Job>): boolean {
    if (this.isRequired !== other.isRequired) return this.isRequired;
    return this.weight === other.weight ? this.turn < other.turn : this.weight > other.weight;
  }

  /** The jobs on time in its subtree, up to and with itself. */
  get acceptedUpToHere(): number {
    return (this.left?.accepted ?? 0) + (this.isOnTime ? 1 : 0);
  }

  /** Works out what it knows of its subtree, from its children. */
  summarise(): this {
    const { left, right, isOnTime, acceptedUpToHere } = this;
    this.height = 1 + Math.max(left?.height ?? 0, right?.height ?? 0);
    this.accepted = acceptedUpToHere + (right?.accepted ?? 0);
    this.acceptedWeight = (left?.acceptedWeight ?? 0) + (isOnTime ? this.weight : 0) +
      (right?.acceptedWeight ?? 0);
    this.leastSlack = this.due - acceptedUpToHere;
    if (left) this.leastSlack = Math.min(this.leastSlack, left.leastSlack);
    if (right) this.leastSlack = Math.min(this.leastSlack, right.leastSlack - acceptedUpToHere);
    this.lowestAccepted = lower(
      lower(left?.lowestAccepted, right?.lowestAccepted),
      isOnTime ? this : undefined,
    );
    this.highestLate = higher(
      higher(left?.highestLate, right?.highestLate),
      isOnTime ? undefined : this,
    );
    return this;
  }
}

export function lower<Job>(a: Tree<Job>, b: Tree<Job>): Tree<Job> {
  return a === undefined || (b !== undefined && a.outranks(b)) ? b : a;
}

export function higher<Job>(a: Tree<Job>, b: Tree<Job>): Tree<Job> {
  return a === undefined || (b !== undefined && b.outranks(a)) ? b : a;
}
