// The view for each output of `advise`. All are written once the feed has ended.

import { adviceReport } from "../../advice/page/report.ts";
import { adviceLine } from "../../advice/page/summary.ts";
import { advicePage } from "../../advice/page/terminal_page.ts";
import type { ByteBuffer } from "../../base/collections/byte_buffer.ts";
import type { Results, Screen, View } from "../results.ts";

export function adviceView(
  what: string,
  results: Results,
  output: ByteBuffer,
  screen: Screen,
): View {
  const write = what === "summary" ? adviceLine : what === "report" ? adviceReport : advicePage;
  return { ended: () => output.writeText(write(results, screen)) };
}
