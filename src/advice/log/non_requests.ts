// Takes out of a log what is no request to the service, and says so.

import { keepWhere } from "../../base/collections/columns.ts";
import { grouped } from "../../base/text/numbers.ts";
import type { Feed } from "../../jobs/feed.ts";
import { INBOUND, OUTBOUND, PART, UPGRADE } from "../../jobs/status.ts";

/** Returns how many records that was. */
export function dropNonRequests(trace: Feed): number {
  const { table } = trace;
  const status = table.optional.status!;
  const before = table.size;
  const drop = (what: string, isOne: (status: number) => boolean) => {
    const rows = keepWhere(table.rows(), (row) => isOne(status[row]));
    for (const row of rows) table.drop(row);
    if (rows.length > 0) trace.note(`passed over ${what}: ${grouped(rows.length)}`);
  };
  drop("WebSockets and other upgrades", (status) => status % OUTBOUND === UPGRADE);
  drop("JMeter's parts and transactions", (status) => status === PART);
  // A gateway has no service of its own, so none of its requests is inbound.
  const isSidecar = table.rows().some((row) => status[row] >= INBOUND);
  const isOutbound = (status: number) => status >= OUTBOUND && status < INBOUND;
  if (isSidecar) drop("a sidecar's outbound calls", isOutbound);
  for (let row = 0; row < table.size; row++) status[row] %= OUTBOUND;
  if (table.held < table.size) table.compact();
  return before - table.size;
}
