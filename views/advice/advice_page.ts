// The advice as a page for the terminal.

import type { Results, Screen } from "../results.ts";
import { columns, fitted, heading, wrapped } from "../terminal.ts";
import { grouped, percent, skipped } from "../words.ts";
import { kindName, Story } from "./story.ts";
import { findingsOf } from "./summary.ts";

const INDENT = "  ";

export function advicePage(results: Results, screen: Screen): string {
  const findings = findingsOf(results);
  if (findings === undefined) return `There are no jobs.${skipped(results.totals())}\n`;
  const story = new Story(results, findings);
  const inner = { ...screen, columns: Math.min(80, screen.columns) - INDENT.length };
  const prose = (...paragraphs: string[]) =>
    paragraphs.map((text) => wrapped(text, inner.columns)).join("\n");
  const section = (title: string, ...blocks: string[]) =>
    `${heading(title, screen)}\n${blocks.join("\n\n").replace(/^(?=.)/gm, INDENT)}\n`;
  const showsKinds = story.kinds().length > 0 && findings.use.tally !== story.before.tally &&
    !findings.headroom;
  return [
    section("How the log was read", prose(...story.reading())),
    story.warnings().length > 0 && section("Warnings", prose(...story.warnings())),
    section("What happened", prose(story.happened())),
    section(
      story.possibleHeading,
      columns(story.queueRows(), inner, [2, 3]),
      prose(story.queueNote()),
    ),
    showsKinds &&
    section(
      "Who gains, and who pays",
      columns(kindRows(story, inner), inner, [1]),
      prose(story.kindNote()),
    ),
    section("What to do", prose(story.advice().join(" ")), story.code()),
  ].filter(Boolean).join("\n");
}

function kindRows(story: Story, screen: Screen): string[][] {
  const rows = story.kinds().map(({ kind, jobs, observed, accepted }) => [
    fitted(kindName(kind), Math.max(12, screen.columns - 42)),
    grouped(jobs),
    percent(observed / jobs),
    percent(accepted / jobs),
    (accepted > observed ? "+" : "") + grouped(accepted - observed),
  ]);
  return [
    ["kind", `${story.noun}s`, story.before.name, story.findings.use.policy, "change"],
    ...rows,
  ];
}
