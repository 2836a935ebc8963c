// The command's main job, through the library: library.ts [bytes | functions | core]
import { parseNdjson, select, timetable } from "../core.ts";

type Job = { deadline: number; weight: number };
const fields = { deadline: (job: Job) => job.deadline, weight: (job: Job) => job.weight };
const { readable } = Deno.stdin;
const lines: string[] = [];

function write(bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length;) at += Deno.stdout.writeSync(bytes.subarray(at));
}

function flush(): void {
  write(new TextEncoder().encode(lines.splice(0).join("")));
}

function print(slot: unknown): void {
  if (lines.push(`${JSON.stringify(slot)}\n`) === 500) flush();
}

const [way = "bytes"] = Deno.args;
if (way === "core") {
  const accepted = await select(parseNdjson<Job>(readable), fields);
  for (const slot of timetable(accepted, fields)) print(slot);
} else {
  const { scheduleFeed, scheduleNdjson } = await import("../mod.ts");
  if (way === "bytes") { for await (const bytes of scheduleNdjson(readable)) write(bytes); }
  else for await (const slot of scheduleFeed<Job>(readable, fields)) print(slot);
}
flush();
