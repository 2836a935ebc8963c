// A second thread that scans ahead of the first. This module starts it, and is also its entry.
import { isMainThread, Worker, workerData } from "node:worker_threads";
import { type HelperBrief, helpScan, ScanRing } from "../feed/scan_ring.ts";
import type { Intake } from "../run/intake.ts";

/** Gives `intake` a helper once its first job has shown the kind of times. Failing is silent. */
export function addHelper(intake: Intake<unknown>): void {
  intake.startRing = () => {
    const ring = new ScanRing(), { settings, grid } = intake.run;
    const brief: HelperBrief = { memory: ring.memory, settings, timestamps: grid.timestamps };
    try {
      new Worker(new URL(import.meta.url), { workerData: brief }).on("error", () => {}).unref();
      return ring;
    } catch {
      return undefined;
    }
  };
}

if (!isMainThread && workerData?.memory instanceof SharedArrayBuffer) helpScan(workerData);
