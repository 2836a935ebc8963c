// The advice as a page for the terminal.

import { grouped, percent } from "../../base/text/numbers.ts";
import type { Screen } from "../../output/results.ts";
import { columns, fitted, heading, wrapped } from "../../output/terminal.ts";
import { skipped } from "../../output/words.ts";
import type { Study } from "../findings.ts";
import { adviceText, codeText, doubtText, warningsText } from "./advice_text.ts";
import { happenedText, readingText } from "./log_text.ts";
import {
  kindName,
  kindNote,
  listedKinds,
  possibleHeading,
  queueNote,
  queueRows,
} from "./queue_text.ts";
import { Wording } from "./wording.ts";

const INDENT = "  ";

export function advicePage(study: Study, screen: Screen): string {
  const { findings } = study;
  if (findings === undefined) return `There are no requests.${skipped(study.trace)}\n`;
  const words = new Wording(study, findings);
  const inner = { ...screen, columns: Math.min(80, screen.columns) - INDENT.length };
  const prose = (...paragraphs: string[]) =>
    paragraphs.map((text) => wrapped(text, inner.columns)).join("\n");
  const section = (title: string, ...blocks: string[]) =>
    `${heading(title, screen)}\n${blocks.join("\n\n").replace(/^(?=.)/gm, INDENT)}\n`;
  const warnings = warningsText(words);
  const opening = [
    section("How the log was read", prose(...readingText(words))),
    ...warnings.length > 0 ? [section("Warnings", prose(...warnings))] : [],
    section("What happened", prose(happenedText(words))),
  ];
  const code = codeText(words);
  if (findings.verdict === "unknown") {
    const [reason, step] = doubtText(words);
    return [
      ...opening,
      section("Why that is all", prose(reason)),
      section("What to do", prose(step), ...code ? [code] : []),
    ].join("\n");
  }
  return [
    ...opening,
    section(
      possibleHeading(words),
      columns(queueRows(words, false), inner, [2, 3]),
      prose(queueNote(words)),
    ),
    code && listedKinds(words).length > 0 &&
    section(
      "Who gains, and who pays",
      columns(kindRows(words, inner), inner, [1]),
      prose(kindNote(words)),
    ),
    section("What to do", prose(adviceText(words).join(" ")), ...code ? [code] : []),
  ].filter(Boolean).join("\n");
}

function kindRows(words: Wording, screen: Screen): string[][] {
  const rows = listedKinds(words).map(({ kind, jobs, observed, accepted }) => [
    fitted(kindName(kind), Math.max(12, screen.columns - 42)),
    grouped(jobs),
    percent(observed / jobs),
    percent(accepted / jobs),
    (accepted > observed ? "+" : "") + grouped(accepted - observed),
  ]);
  return [
    ["kind", `${words.noun}s`, words.before.name, words.after.name, "change"],
    ...rows,
  ];
}
