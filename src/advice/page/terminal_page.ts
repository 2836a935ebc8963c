// The advice as a page for the terminal.

import { grouped, percent } from "../../base/text/numbers.ts";
import type { Screen } from "../../output/results.ts";
import { columns, fitted, heading, wrapped } from "../../output/terminal.ts";
import { skipped } from "../../output/words.ts";
import type { Study } from "../findings.ts";
import { AdviceText, kindName } from "./advice_text.ts";

const INDENT = "  ";

export function advicePage(study: Study, screen: Screen): string {
  const { findings } = study;
  if (findings === undefined) return `There are no requests.${skipped(study.trace)}\n`;
  const advice = new AdviceText(study, findings);
  const inner = { ...screen, columns: Math.min(80, screen.columns) - INDENT.length };
  const prose = (...paragraphs: string[]) =>
    paragraphs.map((text) => wrapped(text, inner.columns)).join("\n");
  const section = (title: string, ...blocks: string[]) =>
    `${heading(title, screen)}\n${blocks.join("\n\n").replace(/^(?=.)/gm, INDENT)}\n`;
  const showsKinds = advice.kinds().length > 0 && findings.use.tally !== advice.before.tally &&
    !findings.headroom;
  return [
    section("How the log was read", prose(...advice.reading())),
    advice.warnings().length > 0 && section("Warnings", prose(...advice.warnings())),
    section("What happened", prose(advice.happened())),
    section(
      advice.possibleHeading,
      columns(advice.queueRows(), inner, [2, 3]),
      prose(advice.queueNote()),
    ),
    showsKinds &&
    section(
      "Who gains, and who pays",
      columns(kindRows(advice, inner), inner, [1]),
      prose(advice.kindNote()),
    ),
    section("What to do", prose(advice.advice().join(" ")), advice.code()),
  ].filter(Boolean).join("\n");
}

function kindRows(advice: AdviceText, screen: Screen): string[][] {
  const rows = advice.kinds().map(({ kind, jobs, observed, accepted }) => [
    fitted(kindName(kind), Math.max(12, screen.columns - 42)),
    grouped(jobs),
    percent(observed / jobs),
    percent(accepted / jobs),
    (accepted > observed ? "+" : "") + grouped(accepted - observed),
  ]);
  return [
    ["kind", `${advice.noun}s`, advice.before.name, advice.findings.use.policy, "change"],
    ...rows,
  ];
}
