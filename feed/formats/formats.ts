// The one table of formats. Of two that recognise the same line, the first counts.

import type { Format } from "./format.ts";
import { json } from "./json.ts";
import { table } from "./table.ts";
import { accessLog, pairsLog } from "./text_logs.ts";

export const FORMATS: Format[] = [json, accessLog, pairsLog, table];
