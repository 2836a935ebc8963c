// What one would write without punctual: lines, `JSON.parse` and a heap of objects.
// Reads jobs in deadline order from standard input, and prints the one-machine schedule.

import { type Entry, PlainHeap } from "./plain_heap.ts";

const heap = new PlainHeap<Entry & { line: string }>();
let position = 0;
let rest = "";
for await (const text of Deno.stdin.readable.pipeThrough(new TextDecoderStream())) {
  const lines = (rest + text).split("\n");
  rest = lines.pop()!;
  for (const line of lines) {
    const { deadline, weight } = JSON.parse(line);
    heap.offer({ weight, position, line }, deadline);
    position++;
  }
}

const lines = heap.entries.sort((a, b) => a.position - b.position)
  .map(({ line }, slot) => `{"start":${slot},"end":${slot + 1},"machine":1,"job":${line}}\n`);
await new Response(lines.join("")).body!.pipeTo(Deno.stdout.writable);
