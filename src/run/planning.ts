// The parts of a run that only calendars, earlier plans, ids, required jobs, reports and `finishLate` need. The command
// loads them only then.

export { Calendar } from "../jobs/calendar/calendar.ts";
export { solverMachines, WorkingSlots } from "../jobs/calendar/place_map.ts";
export { MachineCalendars } from "../machines/machine_calendars.ts";
export { oldRunsOf } from "../machines/old_runs.ts";
export { nameOf } from "../output/cells.ts";
export { changesOf } from "../output/changes.ts";
export { allRuns } from "./all_runs.ts";
export { hopelessFault, overfullFault } from "./overfull.ts";
export { planWarnings } from "./plan_warnings.ts";
