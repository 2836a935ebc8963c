// The parts of a run that only calendars, earlier plans, ids, required jobs and `finishLate` need. The command
// loads them only then.

export { Calendar } from "../jobs/calendar/calendar.ts";
export { solverMachines } from "../jobs/calendar/place_map.ts";
export { MachineCalendars } from "../machines/machine_calendars.ts";
export { oldRunsOf } from "../machines/old_runs.ts";
export { nameOf } from "../output/cells.ts";
export { changesOf } from "../output/changes.ts";
export { allRuns } from "./all_runs.ts";
export { hopelessFault, overfullFault } from "./overfull.ts";
export { planWarnings } from "./plan_warnings.ts";
export { WorkingSlots } from "./working_slots.ts";
