// The prices of all the machines: a list for each that has lines of its own, and one for each calendar of the others.

import { countWhile } from "../base/collections/columns.ts";
import { add, type Decimal, lesser, times, ZERO } from "../base/decimal.ts";
import type { Choice } from "../machines/fleet.ts";
import type { Claim, Fields } from "./claims.ts";
import type { FleetTime } from "./fleet_time.ts";
import type { MachineTime } from "./machine_time.ts";
import { PriceList } from "./price_list.ts";
import type { FeedJob } from "./schedule_runs.ts";

export class FleetPrices {
  /** The price of all the machines' time. */
  readonly total: Decimal = ZERO;
  readonly #groups: { first: number; list: PriceList }[] = [];
  readonly #byChoice = new Map<Choice, PriceList[]>();

  /** A line with no machine is for all of them. Throws `FeedError`. */
  constructor(claims: [Claim, Fields][], fleetTime: FleetTime) {
    const byMachine = new Map<number, [Claim, Fields][]>([[0, []]]);
    for (const [claim, fields] of claims) {
      const machine = fields.machine === undefined ? 0 : fleetTime.machineOf(claim, fields.machine);
      if (!byMachine.has(machine)) byMachine.set(machine, []);
      byMachine.get(machine)!.push([claim, fields]);
    }
    const shared = new Map<MachineTime, PriceList>();
    for (
      const { first, count } of fleetTime.calendars.groups(
        [...byMachine.keys()].map((machine) => [machine]),
      )
    ) {
      const time = fleetTime.of(first);
      const own = byMachine.get(first);
      const list = (own ? undefined : shared.get(time)) ??
        new PriceList(byMachine.get(0)!.concat(own ?? []), time);
      if (!own) shared.set(time, list);
      this.#groups.push({ first, list });
      this.total = add(this.total, times(list.total, count));
    }
  }

  /** On any machine that the job can use. Undefined if it fits none. */
  cheapestRun({ release, deadline, length, choice }: FeedJob): Decimal | undefined {
    let least: Decimal | undefined;
    for (const list of this.#listsFor(choice)) {
      const { time } = list;
      const cost = list.cheapestRun({
        release: time.countedForJob(release),
        deadline: time.countedForJob(deadline),
        length,
      });
      if (cost) least = lesser(least ?? cost, cost);
    }
    return least;
  }

  #listsFor(choice: Choice): PriceList[] {
    if (!this.#byChoice.has(choice)) {
      const groupOf = (machine: number) =>
        this.#groups[countWhile(this.#groups, ({ first }) => first <= machine) - 1];
      this.#byChoice.set(choice, [
        ...new Set((choice?.map(groupOf) ?? this.#groups).map(({ list }) => list)),
      ]);
    }
    return this.#byChoice.get(choice)!;
  }
}
