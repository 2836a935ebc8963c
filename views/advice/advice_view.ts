// The view for each output of `advise`. All are written once the feed has ended.

import type { ByteBuffer } from "../../core/byte_buffer.ts";
import type { Results, Screen, View } from "../results.ts";
import { advicePage } from "./advice_page.ts";
import { adviceReport } from "./advice_report.ts";
import { adviceLine } from "./summary.ts";

export function adviceView(
  what: string,
  results: Results,
  output: ByteBuffer,
  screen: Screen,
): View {
  const write = what === "summary" ? adviceLine : what === "report" ? adviceReport : advicePage;
  return { ended: () => output.writeText(write(results, screen)) };
}
