// The one table from a policy's name to its code.

import type { Policy } from "../../model/options.ts";
import { densest } from "./policies/densest.ts";
import { edf } from "./policies/edf.ts";
import { fifo } from "./policies/fifo.ts";
import { fifoDrop } from "./policies/fifo_drop.ts";
import { lifo } from "./policies/lifo.ts";
import { shed } from "./policies/shed.ts";
import type { MakePolicy } from "./waiting_jobs.ts";

export const POLICIES: Record<Policy, MakePolicy> = {
  fifo,
  "fifo-drop": fifoDrop,
  lifo,
  edf,
  densest,
  shed,
};
