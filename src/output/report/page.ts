// The report's outer page and its style.

import { Html, markup } from "./html.ts";

const STYLE = new Html(`
:root { color-scheme: light dark; --paper: #fff; --ink: #1c2024; --soft: #5b646e; --rule: #e3e6ea;
  --accepted: #2a6fbb; --late: #e07b24; --job: #d3e2f3; --required: #173f6d; --closed: #c3c9d0;
  --s1: #c4351f; --s2: #b26a00; --s3: #8a4fb8; --s4: #0f8a8a; --s5: #3d8526; --s7: #c2187a }
@media screen and (prefers-color-scheme: dark) { :root { --paper: #15181c; --ink: #e8eaed; --soft: #9ba4ae;
  --rule: #2c3138; --accepted: #5b9fe8; --late: #f09a4c; --job: #2b4766; --required: #cfe3fa; --closed: #444b54;
  --s1: #ff8370; --s2: #f0b24c; --s3: #c79bf0; --s4: #4fd0d0; --s5: #86cf68; --s7: #ff7ac0 } }
body { margin: 0 auto; padding: 20px 16px 40px; max-width: 820px; background: var(--paper);
  color: var(--ink); font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0 0 6px; font-size: 22px; line-height: 1.3; font-weight: 600 }
h2 { margin: 34px 0 2px; font-size: 17px; font-weight: 600 }
p { margin: 0 0 6px }
.note, .legend, th { color: var(--soft); font-size: 13px; font-weight: 400 }
.legend span { display: inline-block; margin-right: 14px }
i { display: inline-block; width: 11px; height: 11px; margin-right: 5px; vertical-align: -1px }
i.places { height: 0; width: 16px; vertical-align: 3px; border-top: 2px dashed var(--ink) }
.chart { padding: 10px 14px 24px 40px }
.chart + .note { margin-top: 14px }
svg { display: block; overflow: visible; font-size: 12px; fill: var(--soft) }
.accepted { fill: var(--accepted); background: var(--accepted) }
.late { fill: var(--late); background: var(--late) }
.rule { stroke: var(--rule) }
line.places { stroke: var(--ink); stroke-width: 1.5; stroke-dasharray: 5 4 }
.curve { stroke: currentColor; stroke-width: 1.6; fill: none; color: var(--accepted) }
.s0 { color: var(--ink); fill: currentColor }
.s1 { color: var(--s1) } .s1 line { stroke-dasharray: 2 3 }
.s2 { color: var(--s2) } .s2 line { stroke-dasharray: 7 4 }
.s3 { color: var(--s3) } .s3 line { stroke-dasharray: 9 3 2 3 }
.s4 { color: var(--s4) } .s4 line { stroke-dasharray: 1 4; stroke-linecap: round }
.s5 { color: var(--s5) } .s5 line { stroke-dasharray: 4 2 }
.s6 { fill: currentColor }
.s7 { color: var(--s7); fill: currentColor; stroke-width: 2.2 }
.warning { padding-left: 10px; border-left: 3px solid var(--late) }
pre { margin: 10px 0; padding: 10px; border: 1px solid var(--rule); white-space: pre-wrap }
.figures td { white-space: nowrap }
.figures th { white-space: normal; overflow-wrap: normal; vertical-align: bottom }
.figures + .note, .kinds + p { margin-top: 8px }
.kinds :is(th, td):first-child { width: 36%; text-align: left }
.kinds td:not(:first-child) { white-space: nowrap }
.kinds td:nth-child(3) { width: 50% }
.kinds .track { height: 15px; margin: 2px 0 }
.track .before, i.before { background: var(--soft) }
.legend svg { display: inline; margin-right: 5px; vertical-align: -1px }
.shares th { color: var(--ink); text-align: left }
.shares :is(th, td) { border: 0; padding: 3px 10px 3px 0; white-space: nowrap; vertical-align: middle }
.shares td:nth-child(2) { width: 100% }
.track { position: relative; height: 18px; background: var(--rule); print-color-adjust: exact }
.track div { position: absolute; height: 100% }
.track .best { background: var(--ink) }
.track .bound { top: -3px; height: 24px; border-left: 2px dashed var(--late) }
table { width: 100%; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: 5px 12px 5px 0; border-bottom: 1px solid var(--rule); text-align: right; vertical-align: top }
th { white-space: nowrap }
.jobs :is(thead, tbody) { border-bottom: 1px solid var(--rule); break-inside: avoid }
.jobs :is(th, td) { padding-block: 3px; border: 0; text-align: left; white-space: nowrap }
.jobs tbody th { color: var(--ink); font-weight: 600 }
.jobs td.rest { padding: 0 0 4px 14px; color: var(--soft); white-space: normal }
.wide { overflow-x: auto }
h3 { margin: 14px 0 0; font-size: 14px; font-weight: 600 }
.gap { margin: 14px 0 0 }
.machines { min-width: 700px; padding: 0 18px 2px 22px }
.axis, .machine { position: relative }
.axis { height: 19px; color: var(--soft); font-size: 11px }
.axis span { position: absolute; bottom: 0; padding-left: 3px; border-left: 1px solid var(--soft); white-space: nowrap }
.machine { margin-bottom: 2px; outline: 1px solid var(--rule) }
.machine > * { position: absolute; box-sizing: border-box; display: flex; align-items: center; height: 100% }
.machine em { right: 100%; padding-right: 6px; color: var(--soft); font-size: 12px; font-style: normal; white-space: nowrap }
.machine b { min-width: 1px; overflow: hidden; justify-content: safe center; box-shadow: inset -1px 0 var(--paper);
  font-size: 10px; font-weight: 400; line-height: 1; white-space: nowrap }
.machine .upright { writing-mode: vertical-rl; rotate: 180deg; box-shadow: inset 1px 0 var(--paper) }
.job { background: var(--job) }
.required { background: var(--required); color: var(--paper) }
.overdue { background: color-mix(in srgb, var(--late) 45%, var(--paper)) }
.changed { border-top: 4px solid var(--s7); box-sizing: border-box }
.closed { background: repeating-linear-gradient(135deg, var(--closed) 0 1.5px, var(--paper) 1.5px 5px) }
@media (max-width: 600px) { h1 { font-size: 19px } }
@page { margin: 12mm }
@media print {
  body { max-width: none; padding: 0; print-color-adjust: exact }
  .strip, .chart, tr { break-inside: avoid }
  h2, h3, :is(h2, h3) + .note, .legend { break-after: avoid }
  .own-page { break-before: page }
  .wide { overflow: visible }
  .machines { min-width: 0 }
  .jobs, .jobs th { font-size: 10px }
  .jobs td { white-space: normal }
}
code { font: 12px/1.5 ui-monospace, monospace }
`);

/** A whole page that loads nothing and runs nothing, and tells the browser so. */
export function page(headline: string, body: Html[]): string {
  return markup`<!doctype html>
    <html lang="en">
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
    <title>punctual: ${headline}</title>
    <style>${STYLE}</style>
    <main><h1>${headline}</h1>
    ${body}</main>
    </html>
  `.text;
}
