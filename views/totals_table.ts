// The lines of a summary side by side, for a person.

import { subtract, ZERO } from "../core/decimal.ts";
import type { Output } from "./output.ts";
import type { Results, Screen, View } from "./results.ts";
import { GAP, heading } from "./terminal.ts";
import { grouped, percent, shareOnTime } from "./words.ts";

/** What each further machine adds, for a person. */
export function capacityTable(results: Results, output: Output, screen: Screen): View {
  return {
    ended() {
      const tallies = results.summaries();
      const rows = tallies.map((tally, index) => {
        const before = tallies[index - 1], share = shareOnTime(tally);
        return [
          grouped(index + 1),
          grouped(tally.accepted),
          grouped(tally.late),
          grouped(tally.acceptedWeight),
          percent(share),
          `+${grouped(subtract(tally.acceptedWeight, before?.acceptedWeight ?? ZERO))}`,
        ];
      });
      rows.unshift(["machines", "accepted", "late", "weight", "on time", "adds"]);
      const widths = rows[0].map((_, column) =>
        rows.reduce((most, row) => Math.max(most, row[column].length), 0)
      );
      const isNarrow =
        widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length) > screen.columns;
      const lines = rows.map((row) =>
        row.map((cell, column) => cell.padStart(widths[column]))
          .filter((_, column) => !isNarrow || column === 0 || column > 3).join(GAP)
      );
      lines[0] = heading(lines[0], screen);
      output.writeText(`${lines.join("\n")}\n`);
    },
  };
}
