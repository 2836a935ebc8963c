// The machines as the checker sees them: which one a line means, and each one's time.

import { show } from "../base/text/escape.ts";
import type { Calendar } from "../jobs/calendar/calendar.ts";
import type { JobSettings } from "../jobs/settings.ts";
import type { MachineCalendars } from "../machines/machine_calendars.ts";
import type { Claim } from "./claims.ts";
import { MachineTime } from "./machine_time.ts";

export class FleetTime {
  readonly calendars: MachineCalendars;
  readonly #settings: JobSettings;
  readonly #times = new Map<Calendar, MachineTime>();

  constructor(settings: JobSettings, calendars: MachineCalendars) {
    this.#settings = settings;
    this.calendars = calendars;
  }

  of(machine: number): MachineTime {
    const calendar = this.calendars.of(machine);
    if (!this.#times.has(calendar)) {
      this.#times.set(calendar, new MachineTime(this.#settings, this.calendars.timeline, calendar));
    }
    return this.#times.get(calendar)!;
  }

  /** Throws `FeedError`. */
  machineOf(claim: Claim, name: unknown): number {
    const { fleet } = this.calendars;
    const machine = fleet.find(String(name));
    if (machine !== undefined) return machine;
    const known = fleet.names.length > 0
      ? ""
      : Number(name) > fleet.most
      ? `, only ${fleet.most}`
      : ": they count from 1";
    throw claim.flaw(`there is no machine ${show(name)}${known}`);
  }
}
